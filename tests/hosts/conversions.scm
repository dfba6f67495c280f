;;; What a program can ask of the js host: conversions, calls both ways, and text at `start` and `end`.

(define-feature frame (use host2scm scm2host)
  ((start "console.log(scm2host(host2scm('start')));") ;=> start
   (decl "let kept;")
   (end "console.log('end'); setTimeout(() => kept('later'));")))

(define-primitive (json x) (use frame) "prim1((x) => host2scm(JSON.stringify(scm2host(x)))),")
(define-primitive (parse text) "prim1((text) => host2scm(JSON.parse(scm2str(text)))),")
(define-primitive (evaluate text) "prim1((text) => host2scm((0, eval)(scm2str(text)))),")
(define-primitive (turn items) (use list2scm scm2list) "prim1((items) => list2scm(scm2list(items).reverse())),")
(define-primitive (keep procedure) "prim1((procedure) => ((kept = scm2function(procedure)), NIL)),")
(define-primitive (by-hand words)
  "prim1((words) => list2scm(scm2list(words).map(scm2str).map((word) => str2scm(word + '!')))),")

(define (show x) (write x) (newline))

(display (json '(1 #t "é" name #(2 (3)) () #f)))
(newline) ;=> [1,true,"é","name",[2,[3]],[],false]
(show (parse "[1, [true, \"é\", []], false, [1, 2, 0]]")) ;=> (1 (#t "é" ()) #f (1 2 0))
(show (turn '(#\a (1 . 2) ("b") -12345678901))) ;=> (-12345678901 ("b") (1 . 2) #\a)
(show (by-hand '("a" "b"))) ;=> ("a!" "b!")
(show (evaluate "undefined")) ;=> ()
(show (+ 1 (evaluate "2 ** 40"))) ;=> 1099511627777
(show ((evaluate "(date) => date.getTime()") (evaluate "new Date(5)"))) ;=> 5
(show (apply (evaluate "Math.max") '(3 9 4))) ;=> 9
(show (evaluate "[0.5, -1 / 0, 0 / 0, 2.0]")) ;=> (0.5 -inf.0 +nan.0 2)
(show (json '(0.1 -1/3 1e300))) ;=> "[0.1,-0.3333333333333333,1e+300]"

(define js-map (evaluate "(action, items) => items.map((item) => action(item))"))
(define (count-to n) (do ((i 0 (+ i 1))) ((= i n) i)))
(show (js-map (lambda (row) (js-map count-to row)) '((1 2) (500000)))) ;=> ((1 2) (500000))
(show (js-map car '((1 2) (3)))) ;=> (1 3)
(show (call-with-current-continuation
       (lambda (leave) (js-map (lambda (x) (if (= x 2) (leave 'left) (show x))) '(1 2 3))))) ;=> 1
;=> left
(show (count-to 500000)) ;=> 500000

(keep show)
;=> end
;=> "later"
