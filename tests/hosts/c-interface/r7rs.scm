;;; Every type, in both directions, with the values at the edges of each.

(define-library (text)
  (export (rename strlen byte-length) find-text)
  (import (scheme base) (ribbit))
  (begin
    (c-system-include "string.h")
    (define-c size_t strlen (string))
    (define-c string (find-text strstr) ((const string) string))
    (define-c int never-linked (int))))

(import (scheme base) (scheme write) (ribbit) (text))

(c-include "sample.h")
(c-link "sample.c")
(c-include "math.h")
(c-link "m")
(c-include "stdio.h")
(c-include "stdlib.h")

(define-syntax show
  (syntax-rules ()
    ((_ expression ...)
     (begin (write (list (guard (e (#t (cons (error-object-message e) (error-object-irritants e)))) expression) ...))
            (newline)))))

;;; Integers

(define-c int8_t same-int8 (int8_t))
(define-c uint32_t same-uint32 (uint32_t))
(define-c int64_t same-int64 (int64_t))
(define-c uint64_t same-uint64 (uint64_t))
(define-c (integer (enum colour)) next-colour ((integer (enum colour))))
(define-c-const int RED BLUE (most "count"))
(define-c-const unsigned-long-long ALL_BITS)

(show (same-int8 -128) (same-int8 127) (same-int8 128) (same-int8 -129))
;=> (-128 127 ("same-int8: out of range for int8_t" 128) ("same-int8: out of range for int8_t" -129))
(show (map same-uint32 '(0 536870911 536870912 4294967295)) (same-uint32 4294967296) (same-uint32 -1))
;=> ((0 536870911 536870912 4294967295) ("same-uint32: out of range for uint32_t" 4294967296) ("same-uint32: out of range for uint32_t" -1))
(show (map same-int64 (list (- (expt 2 63)) (- (expt 2 63) 1) -536870913)) (eq? (same-int64 -536870912) -536870912))
;=> ((-9223372036854775808 9223372036854775807 -536870913) #t)
(show (same-int64 (expt 2 63)) (same-int64 (- -1 (expt 2 63))))
;=> (("same-int64: out of range for int64_t" 9223372036854775808) ("same-int64: out of range for int64_t" -9223372036854775809))
(show (same-uint64 ALL_BITS) (same-uint64 (+ ALL_BITS 2)) (same-uint64 (- ALL_BITS)))
;=> (18446744073709551615 ("same-uint64: out of range for uint64_t" 18446744073709551617) ("same-uint64: out of range for uint64_t" -18446744073709551615))
(show (same-int8 1.0) (same-int8 "1") (= (next-colour BLUE) RED) most)
;=> (("same-int8: not an exact integer" 1.0) ("same-int8: not a number" "1") #t 3)

;;; Flonums, booleans and characters

(define-c double hypot (double double))
(define-c float same-float (float))
(define-c boolean negate (boolean))
(define-c char next-letter (char))

(show (hypot 3. 4) (hypot 3/2 2) (hypot 'x 1) (hypot +i 1) (apply hypot '(1)))
;=> (5.0 2.5 ("hypot: not a number" x) ("hypot: not a real number" +i) ("hypot: wrong number of arguments" 1))
(show (same-float .1) (same-float -inf.0) (same-float 1e39))
;=> (0.10000000149011612 -inf.0 ("same-float: out of range for float" 1e39))
(show (negate #t) (negate #f) (negate 0) (next-letter #\a) (next-letter #\x3bb))
;=> (#f #t ("negate: not a boolean" 0) #\b ("next-letter: out of range for char" 955))

;;; Strings and bytevectors

(define-c boolean (null-text? "is_null") ((maybe-null string)))
(define-c (free string) strdup (string))
(define-c string not-utf8 (void))
(define-c-const string GREETING)
(define-c int snprintf (bytevector size_t string int double))

(show (byte-length "aλ€") (find-text "aλ€b" "€") (find-text "a" "b") (strdup "") GREETING (string->utf8 (not-utf8)))
;=> (6 "€b" #f "" "héllo" #u8(97 239 191 189 98))
(show (null-text? #f) (null-text? "") (byte-length #f) (byte-length (string #\a #\null)))
;=> (#t #f ("strlen: not a string" #f) ("strlen: a string for C cannot hold a NUL" "a\x0;"))

(define buffer (make-bytevector 8 255))
(show (snprintf buffer 8 "%d %.1f" 12 .5) buffer (snprintf "text" 1 "" 0 0))
;=> (6 #u8(49 50 32 48 46 53 0 255) ("snprintf: not a bytevector" "text"))

;; The program has seen this one's list, and then sees the changes there.
(define cells (field0 (field0 buffer)))
(show (snprintf buffer 2 "A" 0 0) cells)
;=> (1 (65 0 32 48 46 53 0 255))

;;; Pointers

(define-c-type heap predicate: heap? address: heap-address)
(define-c heap start ())
(define-c void push (heap int))
(define-c int pop ((pointer (const heap))))
(define-c void finish (heap))
(define-c boolean is-null ((maybe-null (pointer void))))
(define-c (pointer FILE) fopen (string string))
(define-c int fputs (string (pointer FILE)))
(define-c-const (pointer FILE) stdout)

(define stack (start))
(push stack 7)
(show (pop stack) (heap? stack) (heap? stdout) (heap? 1) (positive? (heap-address stack)) (is-null stack) (is-null #f))
;=> (7 #t #f #f #t #f #t)
(show (fopen "no/such/file" "r") (pop stdout) (pop #f))
;=> (#f ("pop: not a pointer to heap" #<c-pointer>) ("pop: not a pointer to heap" #f))
(finish stack)

;;; Many arguments, and the order of output

(define-c long weigh (int int int int int int int int int int string double))
(define-c int system (string))

(show (weigh 1 1 1 1 1 1 1 1 1 2 "abcd" 100))
;=> (465)
(display "a")
(fputs "b" stdout)
(display "c")
(system "echo d")
;=> abcd
