;; The vector twins of `_weigh_bytes_with_numpy` and `_hypot_with_numpy` in vector.py.

;; Eight sums at a time in 16-bit lanes, stored as float64. A row's last store may run into the next row,
;; which is written afterwards.
(func (export "weigh_bytes")
  (param $bytes i32) (param $out i32) (param $terms i32) (param $count i32)
  (param $rows i32) (param $width i32) (param $pitch i32)
  (local $column i32) (local $from i32) (local $to i32) (local $term i32) (local $end i32)
  (local $sum v128) (local $low v128) (local $high v128)
  (local.set $end (i32.add (local.get $terms) (i32.shl (local.get $count) (i32.const 3))))
  (loop $next_row
    (local.set $column (i32.const 0))
    (loop $next_eight
      (local.set $from (i32.add (local.get $bytes) (local.get $column)))
      (local.set $sum (v128.const i64x2 0 0))
      (local.set $term (local.get $terms))
      (loop $next_term
        (local.set $sum (i16x8.add (local.get $sum)
          (i16x8.mul (v128.load16_splat offset=4 (local.get $term))
            (v128.load8x8_u (i32.add (local.get $from) (i32.load (local.get $term)))))))
        (br_if $next_term (i32.lt_u (local.tee $term (i32.add (local.get $term) (i32.const 8))) (local.get $end))))
      (local.set $low (i32x4.extend_low_i16x8_s (local.get $sum)))
      (local.set $high (i32x4.extend_high_i16x8_s (local.get $sum)))
      (local.set $to (i32.add (local.get $out) (i32.shl (local.get $column) (i32.const 3))))
      (v128.store offset=0 (local.get $to) (f64x2.convert_low_i32x4_s (local.get $low)))
      (v128.store offset=16 (local.get $to) (f64x2.convert_low_i32x4_s (i64x2.splat (i64x2.extract_lane 1 (local.get $low)))))
      (v128.store offset=32 (local.get $to) (f64x2.convert_low_i32x4_s (local.get $high)))
      (v128.store offset=48 (local.get $to) (f64x2.convert_low_i32x4_s (i64x2.splat (i64x2.extract_lane 1 (local.get $high)))))
      (br_if $next_eight (i32.lt_u (local.tee $column (i32.add (local.get $column) (i32.const 8))) (local.get $width))))
    (local.set $bytes (i32.add (local.get $bytes) (local.get $pitch)))
    (local.set $out (i32.add (local.get $out) (i32.shl (local.get $width) (i32.const 3))))
    (br_if $next_row (local.tee $rows (i32.sub (local.get $rows) (i32.const 1))))))

(func (export "hypot") (param $xs i32) (param $ys i32) (param $pairs i32)
  (local $x v128) (local $y v128)
  (loop $next_pair
    (local.set $x (v128.load (local.get $xs)))
    (local.set $y (v128.load (local.get $ys)))
    (v128.store (local.get $xs)
      (f64x2.sqrt (f64x2.add (f64x2.mul (local.get $x) (local.get $x)) (f64x2.mul (local.get $y) (local.get $y)))))
    (local.set $xs (i32.add (local.get $xs) (i32.const 16)))
    (local.set $ys (i32.add (local.get $ys) (i32.const 16)))
    (br_if $next_pair (local.tee $pairs (i32.sub (local.get $pairs) (i32.const 1))))))
