;;; Files for counted/rvm.js, in the style of the `lib` folders beside Ribbit's host files.

(define-feature file-name
  ((decl "const fileName = (cells) => (cells === nil ? '' : String.fromCharCode(cells[0]) + fileName(cells[1]));"
         "const open = (mode) => push(fs.openSync(fileName(pop()[0]), mode));")))

(define-primitive (%%stdin-fd) "return push(0);")
(define-primitive (%%stdout-fd) "return push(1);")
(define-primitive (%%get-fd-input-file name) (use file-name) "return open('r');")
(define-primitive (%%get-fd-output-file name) (use file-name) "return open('w');")

(define-primitive (%%read-char-fd fd)
  "return push(((buffer) => (fs.readSync(pop(), buffer) ? buffer[0] : nil))(Buffer.alloc(1)));")

(define-primitive (%%write-char-fd code fd) "return push(fs.writeSync(pop(), Buffer.from([pop()])));")
(define-primitive (%%close-input-fd fd) "return push(fs.closeSync(pop()) ?? yes);")

(define (%%close-output-fd fd) (%%close-input-fd fd))
