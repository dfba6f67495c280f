;;; Runs of ASCII, which go between an array and the host's buffer in one step. Every other character, and one at the
;;; end of each run, goes through the port. So the port still counts lines, deals with UTF-8 and reports failures.

;; (port . descriptor) for each file that is open.
(define %open-files '())

(define-override (%file-port handle port)
  (set! %open-files (cons (cons port (car handle)) (%filter (lambda (file) (%port-state (car file))) %open-files)))
  port)

;; The run that follows a character which has just been taken from %source, or #f.
(define (%read-run code)
  (let ((descriptor (cond ((or (>= code #x80) (pair? (%port-state %source))) #f)
                          ((eq? %source %console-input) (and (%console-input-plain?) (##stdin-fd)))
                          (else (cond ((assq %source %open-files) => cdr) (else #f))))))
    (and descriptor (%read-ascii descriptor (%strings-are-bytes?)))))

(define (%emitting-descriptor)
  (if (eq? %emit (%port-transfer %console-output))
      (and (%console-output-plain? 0) (##stdout-fd))
      (let search ((files %open-files))
        (and (pair? files)
             (if (eq? %emit (%port-transfer (car (car files)))) (cdr (car files)) (search (cdr files)))))))

(define-override (%emit-part array start end)
  (let ((descriptor (and (> (- end start) 3) (%emitting-descriptor))))
    (let loop ((i start))
      (if (< i end)
          (let ((i (if descriptor (+ i (%write-ascii (cons array i) (- (- end i) 1) descriptor)) i)))
            (%emit (%array-ref array i))
            (loop (+ i 1)))))))
