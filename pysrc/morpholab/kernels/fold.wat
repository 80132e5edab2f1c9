;; The vector twin of `_fold_with_numpy` in vector.py.
;;
;; The build writes this function once for each dtype, filling in the name, the log2 of the item size, and
;; the instructions that take two vectors off the stack and leave their extreme ($x and $y are for those).
;; It runs on numpy's own memory, so nothing is copied. A row of the table is seven numbers: target, length,
;; four sources, and 1 for the maximum.
(func (export "{name}") (param $cells i32) (param $row i32) (param $rows i32)
  (local $target i32) (local $a i32) (local $b i32) (local $c i32) (local $d i32)
  (local $at i32) (local $end i32) (local $x v128) (local $y v128)
  (loop $next_row
    (local.set $target (i32.add (local.get $cells) (i32.shl (i32.load offset=0 (local.get $row)) (i32.const {shift}))))
    (local.set $end (i32.shl (i32.load offset=4 (local.get $row)) (i32.const {shift})))
    (local.set $a (i32.add (local.get $cells) (i32.shl (i32.load offset=8 (local.get $row)) (i32.const {shift}))))
    (local.set $b (i32.add (local.get $cells) (i32.shl (i32.load offset=12 (local.get $row)) (i32.const {shift}))))
    (local.set $c (i32.add (local.get $cells) (i32.shl (i32.load offset=16 (local.get $row)) (i32.const {shift}))))
    (local.set $d (i32.add (local.get $cells) (i32.shl (i32.load offset=20 (local.get $row)) (i32.const {shift}))))
    (local.set $at (i32.const 0))
    ;; A fold of one or two slices repeats them as the third and fourth, which need not be read.
    (if (i32.and (i32.eq (local.get $a) (local.get $c)) (i32.eq (local.get $b) (local.get $d)))
      (then
        (if (i32.load offset=24 (local.get $row))
          (then (loop $next_vector
            (i32.add (local.get $target) (local.get $at))
            (v128.load (i32.add (local.get $a) (local.get $at)))
            (v128.load (i32.add (local.get $b) (local.get $at))) {maximum}
            v128.store
            (br_if $next_vector (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end)))))
          (else (loop $next_vector
            (i32.add (local.get $target) (local.get $at))
            (v128.load (i32.add (local.get $a) (local.get $at)))
            (v128.load (i32.add (local.get $b) (local.get $at))) {minimum}
            v128.store
            (br_if $next_vector (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end)))))))
      (else
        (if (i32.load offset=24 (local.get $row))
          (then (loop $next_vector
            (i32.add (local.get $target) (local.get $at))
            (v128.load (i32.add (local.get $a) (local.get $at)))
            (v128.load (i32.add (local.get $b) (local.get $at))) {maximum}
            (v128.load (i32.add (local.get $c) (local.get $at))) {maximum}
            (v128.load (i32.add (local.get $d) (local.get $at))) {maximum}
            v128.store
            (br_if $next_vector (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end)))))
          (else (loop $next_vector
            (i32.add (local.get $target) (local.get $at))
            (v128.load (i32.add (local.get $a) (local.get $at)))
            (v128.load (i32.add (local.get $b) (local.get $at))) {minimum}
            (v128.load (i32.add (local.get $c) (local.get $at))) {minimum}
            (v128.load (i32.add (local.get $d) (local.get $at))) {minimum}
            v128.store
            (br_if $next_vector (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end))))))))
    (local.set $row (i32.add (local.get $row) (i32.const 28)))
    (br_if $next_row (local.tee $rows (i32.sub (local.get $rows) (i32.const 1))))))
