; Copies its input to its output. The benchmark gives it 2 MB of text.
(let loop ((c (read-char)))
  (if (not (eof-object? c))
      (begin (write-char c) (loop (read-char)))))
