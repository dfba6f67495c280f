(define-library (example loop) (import (example loop)))
