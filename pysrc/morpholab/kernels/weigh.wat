;; The vector twin of `_weigh_with_numpy` in vector.py: eight results at a time, kept in registers.
;;
;; The build writes this function once for each way of combining, filling in how a weight is applied, how
;; terms are gathered ($x and $y are for that), and where gathering starts. Both twins take the same terms in
;; the same order, so they agree to the last bit.
(func (export "{name}")
  (param $cells i32) (param $sources i32) (param $weights i32) (param $count i32)
  (param $target i32) (param $length i32)
  (local $end i32) (local $term i32) (local $from i32) (local $weight v128) (local $x v128) (local $y v128)
  (local $so_far0 v128) (local $so_far1 v128) (local $so_far2 v128) (local $so_far3 v128)
  (local.set $target (i32.add (local.get $cells) (i32.shl (local.get $target) (i32.const 3))))
  (local.set $end (i32.add (local.get $target) (i32.shl (local.get $length) (i32.const 3))))
  (loop $next_eight
    (v128.const f64x2 {start} {start}) local.tee $so_far0 local.tee $so_far1 local.tee $so_far2 local.set $so_far3
    (local.set $term (i32.const 0))
    (loop $next_term
      (local.set $weight (v128.load64_splat (i32.add (local.get $weights) (i32.shl (local.get $term) (i32.const 3)))))
      (local.set $from (i32.load (i32.add (local.get $sources) (i32.shl (local.get $term) (i32.const 2)))))
      (local.set $from (i32.add (local.get $cells) (i32.shl (local.get $from) (i32.const 3))))
      local.get $so_far0 ({apply} (local.get $weight) (v128.load offset=0 (local.get $from))) {gather} local.set $so_far0
      local.get $so_far1 ({apply} (local.get $weight) (v128.load offset=16 (local.get $from))) {gather} local.set $so_far1
      local.get $so_far2 ({apply} (local.get $weight) (v128.load offset=32 (local.get $from))) {gather} local.set $so_far2
      local.get $so_far3 ({apply} (local.get $weight) (v128.load offset=48 (local.get $from))) {gather} local.set $so_far3
      (br_if $next_term (i32.lt_u (local.tee $term (i32.add (local.get $term) (i32.const 1))) (local.get $count))))
    (v128.store offset=0 (local.get $target) (local.get $so_far0))
    (v128.store offset=16 (local.get $target) (local.get $so_far1))
    (v128.store offset=32 (local.get $target) (local.get $so_far2))
    (v128.store offset=48 (local.get $target) (local.get $so_far3))
    (local.set $cells (i32.add (local.get $cells) (i32.const 64)))
    (br_if $next_eight (i32.lt_u (local.tee $target (i32.add (local.get $target) (i32.const 64))) (local.get $end)))))
