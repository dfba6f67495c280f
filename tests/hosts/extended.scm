;;; A program that adds primitives and features to its host.

(cond-expand
 ((host js)
  (define-feature helper ((decl "const hypotenuse = (a, b) => Math.hypot(a, b);")))
  (define-feature unused ((decl "const never_called = 0;")))
  (define-primitive (hypotenuse a b) (use helper) "prim2((b, a) => hypotenuse(a, b)),")
  (define-primitive (idle) (use unused) "() => push(never_called),")
  (define-primitive (shout string) (use scm2str str2scm)
    "prim1((string) => str2scm(scm2str(string).toUpperCase()"
    "  + `${'!'}` // @@(feature loud)@@"
    ")),"))
 ((host py)
  (define-feature helper ((import "import math")))
  (define-feature unused ((decl "never_called = 0")))
  (define-primitive (hypotenuse a b) (use helper) "prim2(lambda b, a: int(math.hypot(a, b))),")
  (define-primitive (idle) (use unused) "lambda: push(never_called),")
  (define-primitive (shout string) (use scm2str str2scm)
    "prim1(lambda string: str2scm(scm2str(string).upper()"
    "  + '!'  # @@(feature loud)@@"
    ")),")))

(write (list (hypotenuse 3 4)
             (map hypotenuse '(5) '(12))
             (shout "abc")
             (if-feature (and helper (not unused)) 'with-helper 'without)))
