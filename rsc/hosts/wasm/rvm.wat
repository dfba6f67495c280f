;; A Ribbit virtual machine in WebAssembly text, for WASI or a web page.
;;
;; As it stands, `wasmtime rvm.wat` prints a greeting. The compiler puts another program in its place, and follows
;; the annotations in these comments to leave out whatever that program does not need.
;;
;; The work is split in two. $run is a loop with no calls, which does the common instructions. It hands any other
;; over, untouched, to $step, which does it slowly or rewrites it into one that $run knows.
;;
;; @@(feature (and) (use arity-check prim-no-arity bound-primitives %unbound-variable))@@
;; @@(feature bound-primitives (use known-procedures))@@
;; @@(feature arity-check (use %not-a-procedure %wrong-argument-count %out-of-memory))@@
;; @@(feature (and arity-check (or eval wasm/web)) (use %interrupted))@@
;; @@(feature (and bignum native-bignums checked) (use limbs))@@
;; @@(feature (or arrays limbs %identity-hash) (use blocks))@@
;; @@(feature (and checked ##get-fd-output-file) (use file-buffers))@@

(module
(import "wasi_snapshot_preview1" "fd_write" (func $fd_write (param i32 i32 i32 i32) (result i32)))
(import "wasi_snapshot_preview1" "poll_oneoff" (func $poll_oneoff (param i32 i32 i32 i32) (result i32)))
(import "wasi_snapshot_preview1" "proc_exit" (func $proc_exit (param i32)))
;; @@(feature input
(import "wasi_snapshot_preview1" "fd_read" (func $fd_read (param i32 i32 i32 i32) (result i32)))
;; )@@
;; @@(feature close
(import "wasi_snapshot_preview1" "fd_close" (func $fd_close (param i32) (result i32)))
;; )@@
;; @@(feature paths
(import "wasi_snapshot_preview1" "fd_prestat_get" (func $fd_prestat_get (param i32 i32) (result i32)))
(import "wasi_snapshot_preview1" "fd_prestat_dir_name" (func $fd_prestat_dir_name (param i32 i32 i32) (result i32)))
;; )@@
;; @@(feature open
(import "wasi_snapshot_preview1" "fd_filestat_get" (func $fd_filestat_get (param i32 i32) (result i32)))
(import "wasi_snapshot_preview1" "path_open" (func $path_open (param i32 i32 i32 i32 i32 i64 i64 i32 i32) (result i32)))
;; )@@
;; @@(feature %file-exists?
(import "wasi_snapshot_preview1" "path_filestat_get" (func $path_filestat_get (param i32 i32 i32 i32 i32) (result i32)))
;; )@@
;; @@(feature %delete-file
(import "wasi_snapshot_preview1" "path_unlink_file" (func $path_unlink_file (param i32 i32 i32) (result i32)))
;; )@@
;; @@(feature %clock
(import "wasi_snapshot_preview1" "clock_time_get" (func $clock_time_get (param i32 i64 i32) (result i32)))
;; )@@
;; @@(feature texts
(import "wasi_snapshot_preview1" "args_sizes_get" (func $args_sizes_get (param i32 i32) (result i32)))
(import "wasi_snapshot_preview1" "args_get" (func $args_get (param i32 i32) (result i32)))
(import "wasi_snapshot_preview1" "environ_sizes_get" (func $environ_sizes_get (param i32 i32) (result i32)))
(import "wasi_snapshot_preview1" "environ_get" (func $environ_get (param i32 i32) (result i32)))
;; )@@
;; @@(location import)@@

;; ---- Memory ---------------------------------------------------------------------------------------------
;;
;;   | fixed ribs | buffers | RIBN | symbols | the decoded program | ribs that move ... free limit | slack | copies |

(memory (export "memory") 1)

(global $RESULT i32 (i32.const 128))        ;; 64 bytes for what a system call gives
(global $REQUEST i32 (i32.const 192))       ;; 64 bytes for what it takes
(global $RANGES i32 (i32.const 256))        ;; a word for each of the encoding's 25 ranges
(global $RANGE_ORDER i32 (i32.const 384))
(global $SLOW_PATHS i32 (i32.const 1024))   ;; a word for each primitive
(global $OPERAND i32 (i32.const 8192))      ;; two fixnums' limbs
(global $OUTPUT i32 (i32.const 12288))
(global $PATH i32 (i32.const 16384))
(global $FOLDER i32 (i32.const 20480))
(global $BUFFER_SIZE i32 (i32.const 4096))  ;; for the last three above
(global $INPUTS i32 (i32.const 24576))      ;; 1,024 bytes for each of the first 32 files
(global $RIBN i32 (i32.const 57344))

;; Makes memory reach an address. Gives 0 if the host will not.
(func $reach (param $address i32) (result i32)
  (local $pages i32)
  ;; @@(feature blocks
  ;; The blocks go after whatever is asked for.
  (local.set $address (i32.add (local.get $address) (i32.add (global.get $blocks_limit) (global.get $RESERVE))))
  ;; )@@
  (local.set $pages
    (i32.sub (i32.add (i32.shr_u (local.get $address) (i32.const 16)) (i32.const 1)) (memory.size)))
  (if (i32.le_s (local.get $pages) (i32.const 0)) (then (return (i32.const 1))))
  ;; @@(feature blocks
  ;; Growing makes V8 collect its own garbage, and pages cost nothing until they are used. So take up to 128 MiB more.
  (if (i32.ne (i32.const -1)
        (memory.grow (i32.add (local.get $pages) (call $min (i32.shl (memory.size) (i32.const 1)) (i32.const 2048)))))
    (then (return (i32.const 1))))
  ;; )@@
  (i32.ne (memory.grow (local.get $pages)) (i32.const -1)))

(func $must_reach (param $address i32)
  (if (i32.eqz (call $reach (local.get $address))) (then (call $fail (global.get $NO_MEMORY)))))

(func $min (param $x i32) (param $y i32) (result i32)
  (select (local.get $x) (local.get $y) (i32.lt_u (local.get $x) (local.get $y))))

;; ---- Data -----------------------------------------------------------------------------------------------
;;
;; A word is an integer n, as 2n + 1, or the address of a rib: three words, of which the last is its type.
;; The stack is a list, and an instruction is [operation, operand, next instruction]. 0 is no value at all.

(global $RIB_SIZE i32 (i32.const 12))
(global $ZERO i32 (i32.const 1))
(global $PAIR i32 (i32.const 1))
(global $PROCEDURE i32 (i32.const 3))
(global $SYMBOL i32 (i32.const 5))
(global $STRING i32 (i32.const 7))
(global $VECTOR i32 (i32.const 9))
(global $SINGLETON i32 (i32.const 11))

(global $RETURN_INSTRUCTION i32 (i32.const 12))
(global $HALT_INSTRUCTION i32 (i32.const 24))
(global $BOTTOM_FRAME i32 (i32.const 36))
(global $FALSE i32 (i32.const 48))
(global $TRUE i32 (i32.const 60))
(global $NIL i32 (i32.const 72))
(global $UNBOUND i32 (i32.const 84))
(global $FIXED_END i32 (i32.const 96))

(global $stack (mut i32) (i32.const 0))
(global $pc (mut i32) (i32.const 0))
(global $free (mut i32) (i32.const 0))      ;; where the next rib goes
(global $held (mut i32) (i32.const 0))      ;; a value that is needed after a collection
(global $symbols_end (mut i32) (i32.const 0))

(func $fixnum (param $n i32) (result i32) (i32.or (i32.shl (local.get $n) (i32.const 1)) (i32.const 1)))
(func $integer (param $value i32) (result i32) (i32.shr_s (local.get $value) (i32.const 1)))
(func $is_rib (param $value i32) (result i32) (i32.eqz (i32.and (local.get $value) (i32.const 1))))
(func $boolean (param $truth i32) (result i32) (select (global.get $TRUE) (global.get $FALSE) (local.get $truth)))

(func $is_tagged (param $value i32) (param $tag i32) (result i32)
  (if (i32.and (local.get $value) (i32.const 1)) (then (return (i32.const 0))))
  (i32.eq (i32.load offset=8 (local.get $value)) (local.get $tag)))

;; The symbols lie from the last to the first.
(func $symbol (param $number i32) (result i32)
  (i32.load (i32.sub (global.get $symbols_end) (i32.shl (i32.add (local.get $number) (i32.const 1)) (i32.const 2)))))

(func $global (param $number i32) (result i32) (i32.load (call $symbol (local.get $number))))

;; Follows the field at a byte offset so many times.
(func $follow (param $rib i32) (param $offset i32) (param $count i32) (result i32)
  (loop $more
    (if (i32.gt_s (local.get $count) (i32.const 0)) (then
      (local.set $rib (i32.load (i32.add (local.get $rib) (local.get $offset))))
      (local.set $count (i32.sub (local.get $count) (i32.const 1)))
      (br $more))))
  (local.get $rib))

(func $rib (param $first i32) (param $second i32) (param $third i32) (result i32)
  (local $rib i32)
  (i32.store (local.tee $rib (global.get $free)) (local.get $first))
  (i32.store offset=4 (local.get $rib) (local.get $second))
  (i32.store offset=8 (local.get $rib) (local.get $third))
  (global.set $free (i32.add (local.get $rib) (global.get $RIB_SIZE)))
  (local.get $rib))

(func $cons (param $first i32) (param $rest i32) (result i32)
  (call $rib (local.get $first) (local.get $rest) (global.get $PAIR)))

(func $push (param $value i32) (global.set $stack (call $cons (local.get $value) (global.get $stack))))

(func $pop (result i32)
  (i32.load (global.get $stack))
  (global.set $stack (i32.load offset=4 (global.get $stack))))

(func $push_integer (param $n i32) (call $push (call $fixnum (local.get $n))))
(func $pop_integer (result i32) (call $integer (call $pop)))

(func $slot (param $depth i32) (result i32)
  (i32.load (call $follow (global.get $stack) (i32.const 4) (local.get $depth))))

;; ---- Operations -----------------------------------------------------------------------------------------
;;
;; Ribbit's six come first. Each is an integer, so it is given here as 2n + 1. $run has a table in this order.

(global $CALL i32 (i32.const 1))                    (global $SET i32 (i32.const 3))
(global $GET i32 (i32.const 5))                     (global $CONST i32 (i32.const 7))
(global $IF i32 (i32.const 9))                      (global $HALT i32 (i32.const 11))

(global $CALL_COUNTED i32 (i32.const 13))           (global $CALL_KNOWN i32 (i32.const 15))
(global $PUSH i32 (i32.const 17))                   (global $GET_GLOBAL i32 (i32.const 19))
(global $GET_SLOT i32 (i32.const 21))               (global $RETURN_SLOT i32 (i32.const 23))
(global $DROP i32 (i32.const 25))

;; A const, and the primitive after it.
(global $ADD_CONSTANT i32 (i32.const 27))           (global $SUBTRACT_CONSTANT i32 (i32.const 29))
(global $EQUAL_CONSTANT i32 (i32.const 31))         (global $LESS_CONSTANT i32 (i32.const 33))
(global $EQV_CONSTANT i32 (i32.const 35))

;; These need the top of the stack.
(global $POPPING i32 (i32.const 37))
(global $RETURN i32 (i32.const 37))                 (global $STORE i32 (i32.const 39))
(global $BRANCH i32 (i32.const 41))                 (global $ID i32 (i32.const 43))
(global $CLOSE i32 (i32.const 45))                  (global $IS_RIB i32 (i32.const 47))
(global $FIELD0 i32 (i32.const 49))                 (global $FIELD1 i32 (i32.const 51))
(global $FIELD2 i32 (i32.const 53))                 (global $IS_NULL i32 (i32.const 55))
(global $NOT i32 (i32.const 57))                    (global $IS_FIXNUM i32 (i32.const 59))
(global $IS_PAIR i32 (i32.const 61))                (global $KEEP_LAST i32 (i32.const 63))
(global $SET_FIELD0 i32 (i32.const 65))             (global $SET_FIELD1 i32 (i32.const 67))
(global $SET_FIELD2 i32 (i32.const 69))             (global $EQV i32 (i32.const 71))
(global $RAW_LESS i32 (i32.const 73))               (global $RAW_ADD i32 (i32.const 75))
(global $RAW_SUBTRACT i32 (i32.const 77))           (global $RAW_MULTIPLY i32 (i32.const 79))
(global $RAW_QUOTIENT i32 (i32.const 81))           (global $CONS i32 (i32.const 83))
(global $IS_TAGGED i32 (i32.const 85))              (global $MAKE_RIB i32 (i32.const 87))

;; These too, and they have slow paths.
(global $CHECKED i32 (i32.const 89))
(global $CAR i32 (i32.const 89))                    (global $CDR i32 (i32.const 91))
(global $SET_CAR i32 (i32.const 93))                (global $SET_CDR i32 (i32.const 95))
(global $ADD i32 (i32.const 97))                    (global $SUBTRACT i32 (i32.const 99))
(global $MULTIPLY i32 (i32.const 101))              (global $QUOTIENT i32 (i32.const 103))
(global $REMAINDER i32 (i32.const 105))             (global $EQUAL i32 (i32.const 107))
(global $LESS i32 (i32.const 109))                  (global $GREATER i32 (i32.const 111))
(global $AT_MOST i32 (i32.const 113))               (global $AT_LEAST i32 (i32.const 115))
(global $VECTOR_REF i32 (i32.const 117))            (global $STRING_REF i32 (i32.const 119))
(global $VECTOR_SET i32 (i32.const 121))            (global $STRING_SET i32 (i32.const 123))
;; @@(feature checked

;; For each comparison from EQUAL up, four bits that say whether it holds for below (1), the same (2) and above (4).
(global $ORDERS i32 (i32.const 0x63412))

;; These need only the top of the stack, and never fail.
(global $IS_ARRAY i32 (i32.const 125))              (global $ARRAY_REF i32 (i32.const 127))
(global $ARRAY_SET i32 (i32.const 129))             (global $BIT_AND i32 (i32.const 131))
(global $BIT_IOR i32 (i32.const 133))               (global $BIT_XOR i32 (i32.const 135))
;; )@@

;; ---- Output, and stopping -------------------------------------------------------------------------------

(global $STANDARD_INPUT i32 (i32.const 0))
(global $STANDARD_OUTPUT i32 (i32.const 1))
(global $STANDARD_ERROR i32 (i32.const 2))
(global $TRY_AGAIN i32 (i32.const 6))       ;; WASI's numbers for the errors of a pipe that is busy
(global $NO_READER i32 (i32.const 64))      ;; and of one that is closed,
(global $SIGNALLED i32 (i32.const 27))      ;; and of a call that a signal cut short

(func $may_try_again (param $error i32) (result i32)
  (i32.or (i32.eq (local.get $error) (global.get $TRY_AGAIN)) (i32.eq (local.get $error) (global.get $SIGNALLED))))

(global $output_size (mut i32) (i32.const 0))

;; Sleeps for five milliseconds.
(func $pause
  (memory.fill (global.get $REQUEST) (i32.const 0) (i32.const 48))
  (i32.store offset=16 (global.get $REQUEST) (i32.const 1)) ;; the monotonic clock
  (i64.store offset=24 (global.get $REQUEST) (i64.const 5_000_000))
  (drop (call $poll_oneoff (global.get $REQUEST) (global.get $RESULT) (i32.const 1) (global.get $REQUEST))))

;; Gives 0 if it fails.
(func $write_all (param $file i32) (param $start i32) (param $size i32) (result i32)
  (local $error i32)
  (loop $more
    (if (i32.eqz (local.get $size)) (then (return (i32.const 1))))
    (i32.store (global.get $REQUEST) (local.get $start))
    (i32.store offset=4 (global.get $REQUEST) (local.get $size))
    (local.set $error (call $fd_write (local.get $file) (global.get $REQUEST) (i32.const 1) (global.get $RESULT)))
    (if (call $may_try_again (local.get $error)) (then (call $pause) (br $more)))
    (if (i32.eq (local.get $error) (global.get $NO_READER)) (then (call $proc_exit (i32.const 1))))
    (local.set $start (i32.add (local.get $start) (i32.load (global.get $RESULT))))
    (local.set $size (i32.sub (local.get $size) (i32.load (global.get $RESULT))))
    (br_if $more (i32.eqz (local.get $error))))
  (i32.const 0))

(func $flush
  (call $write_all (global.get $STANDARD_OUTPUT) (global.get $OUTPUT) (global.get $output_size))
  (global.set $output_size (i32.const 0))
  (i32.eqz)
  (if (then (call $fail (global.get $NO_OUTPUT)))))

;; @@(feature file-buffers (use input)
;; A file that is being written keeps its bytes where it would keep those that are read: their number, and then
;; the bytes themselves. These have a bit for each such file.
(global $unsent_files (mut i32) (i32.const 0))
(global $failed_files (mut i32) (i32.const 0))

;; Gives 0 if this or any earlier write to the file has failed.
(func $flush_file (param $file i32) (result i32)
  (local $bit i32) (local $buffer i32)
  (if (i32.ge_u (local.get $file) (global.get $BUFFERED_FILES)) (then (return (i32.const 1))))
  (local.set $bit (i32.shl (i32.const 1) (local.get $file)))
  (if (i32.and (global.get $unsent_files) (local.get $bit)) (then
    (global.set $unsent_files (i32.xor (global.get $unsent_files) (local.get $bit)))
    (local.set $buffer (call $input_buffer (local.get $file)))
    (if (i32.eqz (call $write_all (local.get $file) (i32.add (local.get $buffer) (i32.const 4)) (i32.load (local.get $buffer))))
      (then (global.set $failed_files (i32.or (global.get $failed_files) (local.get $bit)))))
    (i32.store (local.get $buffer) (i32.const 0))))
  (i32.eqz (i32.and (global.get $failed_files) (local.get $bit))))

;; Gives 0 if any of these writes fails.
(func $flush_files (result i32)
  (local $failures i32)
  (loop $more
    (if (global.get $unsent_files) (then
      (local.set $failures (i32.or (local.get $failures) (i32.eqz (call $flush_file (i32.ctz (global.get $unsent_files))))))
      (br $more))))
  (i32.eqz (local.get $failures)))

(func $write_to_file (param $byte i32) (param $file i32) (result i32)
  (local $buffer i32) (local $size i32)
  (local.set $size (i32.load (local.tee $buffer (call $input_buffer (local.get $file)))))
  (i32.store8 offset=4 (i32.add (local.get $buffer) (local.get $size)) (local.get $byte))
  (i32.store (local.get $buffer) (local.tee $size (i32.add (local.get $size) (i32.const 1))))
  (global.set $unsent_files (i32.or (global.get $unsent_files) (i32.shl (i32.const 1) (local.get $file))))
  (if (i32.lt_u (local.get $size) (i32.const 1020)) (then (return (i32.const 1))))
  (call $flush_file (local.get $file)))

;; )@@
;; @@(feature output
;; Standard error is never buffered. Nor are files with the smallest libraries. Gives 0 on error.
(func $write_byte (param $byte i32) (param $file i32) (result i32)
  ;; @@(feature file-buffers
  (if (i32.and (i32.gt_u (local.get $file) (global.get $STANDARD_ERROR)) (i32.lt_u (local.get $file) (global.get $BUFFERED_FILES)))
    (then (return (call $write_to_file (local.get $byte) (local.get $file)))))
  ;; )@@
  (if (i32.ne (local.get $file) (global.get $STANDARD_OUTPUT)) (then
    (call $flush)
    (i32.store8 (global.get $OUTPUT) (local.get $byte))
    (return (call $write_all (local.get $file) (global.get $OUTPUT) (i32.const 1)))))
  (if (i32.eq (global.get $output_size) (global.get $BUFFER_SIZE)) (then (call $flush)))
  (i32.store8 (i32.add (global.get $OUTPUT) (global.get $output_size)) (local.get $byte))
  (global.set $output_size (i32.add (global.get $output_size) (i32.const 1)))
  (i32.const 1))
;; )@@

(func $exit (param $status i32)
  (call $flush)
  (if (i32.eqz (call $flush_files)) (then (call $fail (global.get $NO_OUTPUT)))) ;; @@(feature file-buffers)@@
  (call $proc_exit (local.get $status))
  (unreachable))

;; A message is known by its place here, which is its start, times 256, plus its length.
(data $messages
  "error: out of memory\n" "error: cannot write the output\n" "error: not a procedure\n"
  "error: wrong number of arguments\n" "error: division by zero\n")
(global $NO_MEMORY i32 (i32.const 0x00_15))
(global $NO_OUTPUT i32 (i32.const 0x15_1F))
(global $NO_PROCEDURE i32 (i32.const 0x34_17))
(global $WRONG_COUNT i32 (i32.const 0x4B_21))
(global $ZERO_DIVISOR i32 (i32.const 0x6C_18))

(func $fail (param $message i32)
  (local $length i32)
  (call $flush)
  (local.set $length (i32.and (local.get $message) (i32.const 0xFF)))
  (memory.init $messages (global.get $OUTPUT) (i32.shr_u (local.get $message) (i32.const 8)) (local.get $length))
  (drop (call $write_all (global.get $STANDARD_ERROR) (global.get $OUTPUT) (local.get $length)))
  (call $exit (i32.const 1)))

;; @@(feature blocks
;; ---- Arrays ---------------------------------------------------------------------------------------------
;;
;; An array holds the elements of a string or a vector, or the limbs of a bignum. It is a rib that owns a block.
;; The blocks lie side by side, after the room for the ribs' copies, so that a collection need not copy them.
;;
;;   [offset + 1, 0, BYTE_ARRAY or VALUE_ARRAY]
;;      |
;;   | owner, size, elements ... | owner, size, elements ... | blocks_end     blocks_limit | reserve |

;; No value has either of these words, so no other rib can pass for an array.
(global $BYTE_ARRAY i32 (i32.const 4))
(global $VALUE_ARRAY i32 (i32.const 8))

(global $blocks (mut i32) (i32.const 0))    ;; an address, from which the next two are offsets
(global $blocks_end (mut i32) (i32.const 0))
(global $blocks_limit (mut i32) (i32.const 0))
(global $blocks_wanted (mut i32) (i32.const 0))

(global $HASH_FACTOR i32 (i32.const 0x9E3779B1))  ;; 2^32 over the golden ratio, whose multiples spread evenly
(global $HASH_MASK i32 (i32.const 0x1FFF_FFFF))

(func $is_array (param $value i32) (result i32)
  (i32.or (call $is_tagged (local.get $value) (global.get $BYTE_ARRAY))
          (call $is_tagged (local.get $value) (global.get $VALUE_ARRAY))))

(func $array_data (param $array i32) (result i32)
  (i32.add (i32.add (global.get $blocks) (i32.load (local.get $array))) (i32.sub (global.get $BLOCK_HEAD) (i32.const 1))))

(func $array_bytes (param $array i32) (result i32)
  (i32.load offset=3 (i32.add (global.get $blocks) (i32.load (local.get $array)))))

;; The bytes for so many elements.
(func $scale (param $kind i32) (param $count i32) (result i32)
  (select (local.get $count) (i32.shl (local.get $count) (i32.const 2)) (i32.eq (local.get $kind) (global.get $BYTE_ARRAY))))

;; A block starts at a multiple of eight bytes.
(func $block_size (param $bytes i32) (result i32)
  (i32.add (global.get $BLOCK_HEAD) (i32.and (i32.add (local.get $bytes) (i32.const 7)) (i32.const -8))))

;; There must be room for the block. The elements are whatever was there.
(func $make_array (param $kind i32) (param $bytes i32) (result i32)
  (local $block i32)
  (local.set $block (i32.add (global.get $blocks) (global.get $blocks_end)))
  (i32.store (local.get $block) (global.get $free))
  (i32.store offset=4 (local.get $block) (local.get $bytes))
  (call $rib (i32.add (global.get $blocks_end) (i32.const 1)) (global.get $ZERO) (local.get $kind))
  (global.set $blocks_end (i32.add (global.get $blocks_end) (call $block_size (local.get $bytes)))))

(func $array_element (param $array i32) (param $index i32) (result i32)
  (if (result i32) (i32.eq (i32.load offset=8 (local.get $array)) (global.get $BYTE_ARRAY))
    (then (call $fixnum (i32.load8_u (i32.add (call $array_data (local.get $array)) (local.get $index)))))
    (else (i32.load (i32.add (call $array_data (local.get $array)) (i32.shl (local.get $index) (i32.const 2)))))))

;; The address for a pair (array . index).
(func $element_address (param $place i32) (result i32)
  (i32.add (call $array_data (i32.load (local.get $place)))
    (call $scale (i32.load offset=8 (i32.load (local.get $place))) (call $integer (i32.load offset=4 (local.get $place))))))

;; )@@
;; @@(feature (or %make-array %array-fill!)
(func $fill_elements (param $next i32) (param $kind i32) (param $count i32) (param $value i32)
  (if (i32.eq (local.get $kind) (global.get $BYTE_ARRAY))
    (then (return (memory.fill (local.get $next) (call $integer (local.get $value)) (local.get $count)))))
  (loop $more
    (if (local.get $count) (then
      (i32.store (local.get $next) (local.get $value))
      (local.set $next (i32.add (local.get $next) (i32.const 4)))
      (local.set $count (i32.sub (local.get $count) (i32.const 1)))
      (br $more)))))

;; )@@
;; @@(feature %list->array
(func $copy_list (param $array i32) (param $list i32)
  (local $next i32) (local $end i32)
  (local.set $end (i32.add (local.tee $next (call $array_data (local.get $array))) (call $array_bytes (local.get $array))))
  (loop $more
    (if (i32.lt_u (local.get $next) (local.get $end)) (then
      (if (i32.eq (i32.load offset=8 (local.get $array)) (global.get $BYTE_ARRAY))
        (then
          (i32.store8 (local.get $next) (i32.shr_u (i32.load (local.get $list)) (i32.const 1)))
          (local.set $next (i32.add (local.get $next) (i32.const 1))))
        (else (local.set $next (call $put (local.get $next) (i32.load (local.get $list))))))
      (local.set $list (i32.load offset=4 (local.get $list)))
      (br $more)))))

;; )@@
;; @@(feature %array->list
(func $array_to_list (param $array i32) (param $count i32) (result i32)
  (local $list i32)
  (local.set $list (global.get $NIL))
  (loop $more
    (if (local.get $count) (then
      (local.set $count (i32.sub (local.get $count) (i32.const 1)))
      (local.set $list (call $cons (call $array_element (local.get $array) (local.get $count)) (local.get $list)))
      (br $more))))
  (local.get $list))

;; )@@
;; @@(feature %array-mismatch
;; The first index at which two arrays differ, or else `count`. Blocks are padded, so eight bytes can go at a time.
(func $first_mismatch (param $a i32) (param $b i32) (param $count i32) (result i32)
  (local $size i32) (local $bytes i32) (local $same i32) (local $difference i64)
  (local.set $size (call $scale (i32.load offset=8 (local.get $a)) (i32.const 1)))
  (local.set $bytes (i32.mul (local.get $count) (local.get $size)))
  (local.set $a (call $array_data (local.get $a)))
  (local.set $b (call $array_data (local.get $b)))
  (loop $more
    (if (i32.lt_u (local.get $same) (local.get $bytes)) (then
      (local.set $difference (i64.xor (i64.load (i32.add (local.get $a) (local.get $same)))
                                      (i64.load (i32.add (local.get $b) (local.get $same)))))
      (if (i64.eqz (local.get $difference)) (then
        (local.set $same (i32.add (local.get $same) (i32.const 8)))
        (br $more)))
      (local.set $same (i32.add (local.get $same) (i32.shr_u (i32.wrap_i64 (i64.ctz (local.get $difference))) (i32.const 3)))))))
  (call $min (i32.div_u (local.get $same) (local.get $size)) (local.get $count)))

;; )@@
;; @@(feature %array-hash
(func $hash_elements (param $array i32) (param $count i32) (result i32)
  (local $hash i32)
  (local.set $hash (local.get $count))
  (loop $more
    (if (local.get $count) (then
      (local.set $count (i32.sub (local.get $count) (i32.const 1)))
      (local.set $hash (i32.xor (local.get $hash) (call $array_element (local.get $array) (local.get $count))))
      (local.set $hash (i32.mul (local.get $hash) (global.get $HASH_FACTOR)))
      (local.set $hash (i32.xor (local.get $hash) (i32.shr_u (local.get $hash) (i32.const 15))))
      (br $more))))
  (i32.and (local.get $hash) (global.get $HASH_MASK)))

;; )@@
;; ---- The collector --------------------------------------------------------------------------------------
;;
;; Cheney's algorithm copies the live ribs to just after those in use, and then they all slide down. New ribs thus
;; always go in the same place, which stays in the cache.

(global $SLACK i32 (i32.const 192))         ;; an instruction may make this many bytes of ribs without asking
(global $LEAST_ROOM i32 (i32.const 262144))
(global $RESERVE i32 (i32.const 131072))    ;; more slack, for reporting that memory is full and for what follows
(global $LITTLE i32 (i32.const 1048576))

(global $first_decoded (mut i32) (i32.const 0))
(global $first_moving (mut i32) (i32.const 0))
(global $limit (mut i32) (i32.const 0))
(global $copies_end (mut i32) (i32.const 0))
(global $block_work (mut i32) (i32.const 0))

;; Gives a value's place after the slide. A rib that has been copied has 0 and that place in its first two fields.
(func $copy (param $value i32) (result i32)
  (local $copy i32)
  (if (i32.or (i32.and (local.get $value) (i32.const 1)) (i32.lt_u (local.get $value) (global.get $first_moving)))
    (then (return (local.get $value))))
  (if (i32.load (local.get $value)) (then
    (i64.store (local.tee $copy (global.get $copies_end)) (i64.load (local.get $value)))
    (i32.store offset=8 (local.get $copy) (i32.load offset=8 (local.get $value)))
    (i32.store (local.get $value) (i32.const 0))
    (i32.store offset=4 (local.get $value)
      (i32.add (global.get $first_moving) (i32.sub (local.get $copy) (global.get $free))))
    (global.set $copies_end (i32.add (local.get $copy) (global.get $RIB_SIZE)))))
  (i32.load offset=4 (local.get $value)))

;; Copies what the words in a range refer to.
(func $scan (param $field i32) (param $end i32)
  (local $value i32) (local $first_moving i32)
  (local.set $first_moving (global.get $first_moving))
  (loop $more
    (if (i32.ge_u (local.tee $value (i32.load (local.get $field))) (local.get $first_moving)) (then
      (i32.store (local.get $field) (call $copy (local.get $value)))))
    (if (i32.eq (local.get $value) (global.get $VALUE_ARRAY)) (then (call $let_array_wait (local.get $field)))) ;; @@(feature arrays)@@
    (br_if $more (i32.lt_u (local.tee $field (i32.add (local.get $field) (i32.const 4))) (local.get $end)))))

;; @@(feature blocks
;; block_work is the last collection's work on the blocks, as the bytes of ribs that would have taken as long. The
;; room that is left for the program grows with it, so that collecting never takes more than its share of the time.
(global $RESTING_SPEEDUP i32 (i32.const 32))
(global $SLIDING_SPEEDUP i32 (i32.const 4))
(global $SCANNING_SPEEDUP i32 (i32.const 6))

(func $count_work (param $bytes i32) (global.set $block_work (i32.add (global.get $block_work) (local.get $bytes))))

;; An array of values is scanned only when no rib is left to scan, so that what is both in a list and in a hash table
;; keeps the list's order in memory. Until then the copied arrays wait in a chain, through their second fields.
(global $waiting_arrays (mut i32) (i32.const 1))

;; Takes a word that holds VALUE_ARRAY, which counts only as the type of a copied rib.
(func $let_array_wait (param $field i32)
  (local $array i32)
  (local.set $array (i32.sub (local.get $field) (i32.const 8)))
  (if (i32.rem_u (i32.sub (local.get $array) (global.get $free)) (global.get $RIB_SIZE)) (then (return)))
  (i32.store offset=4 (local.get $array) (global.get $waiting_arrays))
  (global.set $waiting_arrays (local.get $array)))

;; Goes on until there are ribs to scan after those that have been.
(func $scan_waiting_arrays (param $scanned i32)
  (local $array i32) (local $start i32) (local $bytes i32)
  (loop $more
    (if (i32.or (i32.eq (local.tee $array (global.get $waiting_arrays)) (global.get $ZERO))
                (i32.lt_u (local.get $scanned) (global.get $copies_end)))
      (then (return)))
    (global.set $waiting_arrays (i32.load offset=4 (local.get $array)))
    (i32.store offset=4 (local.get $array) (global.get $ZERO))
    (if (local.tee $bytes (call $array_bytes (local.get $array))) (then
      (call $scan (local.tee $start (call $array_data (local.get $array))) (i32.add (local.get $start) (local.get $bytes)))
      (call $count_work (i32.div_u (local.get $bytes) (global.get $SCANNING_SPEEDUP)))))
    (br $more)))

;; Once all live ribs are copied: a rib's final place, or 0 if it is dead.
(func $survivor (param $rib i32) (result i32)
  (if (i32.lt_u (local.get $rib) (global.get $first_moving)) (then (return (local.get $rib))))
  (select (i32.const 0) (i32.load offset=4 (local.get $rib)) (i32.load (local.get $rib))))

;; Where the copy is that will slide to a place.
(func $copy_for (param $place i32) (result i32)
  (i32.add (global.get $free) (i32.sub (local.get $place) (global.get $first_moving))))

;; Drops the blocks whose owners are dead, and slides the others down. Old ones thus come to rest.
(func $compact_blocks
  (local $block i32) (local $last i32) (local $end i32) (local $size i32) (local $owner i32)
  (local.set $last (i32.add (local.tee $end (local.tee $block (global.get $blocks))) (global.get $blocks_end)))
  (loop $more
    (if (i32.lt_u (local.get $block) (local.get $last)) (then
      (local.set $size (call $block_size (i32.load offset=4 (local.get $block))))
      (if (local.tee $owner (call $survivor (i32.load (local.get $block)))) (then
        (i32.store (local.get $block) (local.get $owner))
        (i32.store (call $copy_for (local.get $owner)) (i32.add (i32.sub (local.get $end) (global.get $blocks)) (i32.const 1)))
        (if (i32.lt_u (local.get $end) (local.get $block))
          (then
            (memory.copy (local.get $end) (local.get $block) (local.get $size))
            (call $count_work (i32.div_u (local.get $size) (global.get $SLIDING_SPEEDUP))))
          (else (call $count_work (i32.div_u (local.get $size) (global.get $RESTING_SPEEDUP)))))
        (local.set $end (i32.add (local.get $end) (local.get $size)))))
      (local.set $block (i32.add (local.get $block) (local.get $size)))
      (br $more))))
  (global.set $blocks_end (i32.sub (local.get $end) (global.get $blocks))))

;; Every push makes a rib here, so room goes quickly. There is more of it for each rib that moves, up to a point.
(global $LEAST_EXTRA_ROOM i32 (i32.const 0x6_0000))
(global $MOST_EXTRA_ROOM i32 (i32.const 0x1000_0000))
(global $EXTRA_ROOM_FACTOR i32 (i32.const 4))

(func $more_room (result i32)
  (call $min (i32.sub (global.get $free) (global.get $first_moving))
             (i32.div_u (global.get $MOST_EXTRA_ROOM) (global.get $EXTRA_ROOM_FACTOR)))
  (i32.mul (global.get $EXTRA_ROOM_FACTOR))
  (i32.add (global.get $LEAST_EXTRA_ROOM)))

;; x - y, or 0 if y is the larger.
(func $excess (param $x i32) (param $y i32) (result i32)
  (i32.sub (local.get $x) (call $min (local.get $x) (local.get $y))))

;; Sets the limit of the blocks. Takes the most that the ribs could have, and gives the most that they then may.
(func $fit_blocks (param $largest i32) (param $wanted i32) (param $room i32) (result i32)
  (local $unused i32) (local $granted i32)
  (local.set $unused (call $excess (call $excess (local.get $largest) (global.get $free)) (local.get $wanted)))
  (local.set $unused (call $excess (i32.shl (local.get $unused) (i32.const 1)) (global.get $blocks_end)))
  (if (i32.le_u (global.get $blocks_wanted) (call $excess (local.get $unused) (i32.shr_u (global.get $block_work) (i32.const 1))))
    (then (local.set $granted (global.get $blocks_wanted))))

  ;; Near the heap's limit, the blocks get a larger share of what is left if it is they that ran out.
  (local.set $room (call $min (local.get $room)
    (i32.div_u (i32.sub (local.get $unused) (local.get $granted)) (select (i32.const 2) (i32.const 8) (global.get $blocks_wanted)))))
  (global.set $blocks_limit (i32.add (global.get $blocks_end) (i32.add (local.get $granted) (local.get $room))))
  (if (i32.eqz (call $reach (i32.shl (i32.add (global.get $free) (global.get $LEAST_ROOM)) (i32.const 1))))
    (then (global.set $blocks_limit (global.get $blocks_end))))
  (call $excess (local.get $largest) (i32.shr_u (global.get $blocks_limit) (i32.const 1))))

;; Moves the blocks to a little after an address, unless they are somewhat after it already.
(func $place_blocks (param $start i32)
  (local $roomy i32)
  (if (i32.le_u (i32.sub (global.get $blocks) (local.get $start)) (local.get $start))
    (then (if (call $reach (global.get $blocks)) (then (return)))))
  (local.set $roomy (i32.and (i32.add (local.get $start) (i32.shr_u (local.get $start) (i32.const 3))) (i32.const -8)))
  (if (call $reach (local.get $roomy)) (then (local.set $start (local.get $roomy))))
  (memory.copy (local.get $start) (global.get $blocks) (global.get $blocks_end))
  (global.set $blocks (local.get $start)))

;; )@@
;; @@(feature %identity-hash
;; A rib's address changes, so its hash is kept in a table, by that address. An entry is those two words. A collection
;; only corrects the addresses, and drops the dead. The next use makes a new table.
(global $identity_table (mut i32) (i32.const 0))
(global $identity_count (mut i32) (i32.const 0))
(global $identity_room (mut i32) (i32.const 0))
(global $last_hash (mut i32) (i32.const 0))

(func $correct_identities (param $table i32)
  (local $entry i32) (local $end i32)
  (local.set $end (i32.add (local.tee $entry (call $array_data (local.get $table))) (call $array_bytes (local.get $table))))
  (loop $more
    (if (i32.load (local.get $entry)) (then
      (i32.store (local.get $entry) (call $survivor (i32.load (local.get $entry))))
      (global.set $identity_count (i32.sub (global.get $identity_count) (i32.eqz (i32.load (local.get $entry)))))))
    (br_if $more (i32.lt_u (local.tee $entry (i32.add (local.get $entry) (i32.const 8))) (local.get $end))))
  (global.set $identity_room (i32.const 0))
  (call $count_work (call $array_bytes (local.get $table))))

;; The rib's entry, or the empty one where it belongs.
(func $find_identity (param $rib i32) (result i32)
  (local $table i32) (local $bytes i32) (local $offset i32) (local $found i32)
  (local.set $table (call $array_data (global.get $identity_table)))
  (local.set $bytes (call $array_bytes (global.get $identity_table)))
  (i64.extend_i32_u (i32.mul (i32.div_u (local.get $rib) (global.get $RIB_SIZE)) (global.get $HASH_FACTOR)))
  (i32.wrap_i64 (i64.shr_u (i64.mul (i64.extend_i32_u (local.get $bytes))) (i64.const 32)))
  (local.set $offset (i32.and (i32.const -8)))
  (loop $more
    (local.set $found (i32.load (i32.add (local.get $table) (local.get $offset))))
    (if (select (local.get $found) (i32.const 0) (i32.ne (local.get $found) (local.get $rib))) (then
      (local.set $offset (i32.rem_u (i32.add (local.get $offset) (i32.const 8)) (local.get $bytes)))
      (br $more))))
  (i32.add (local.get $table) (local.get $offset)))

;; The table starts a quarter full at most, and takes new ribs until it is half full. Gives 0 if memory is full.
(func $renew_identities (result i32)
  (local $table i32) (local $old i32) (local $entry i32) (local $end i32)
  (local.set $table (call $new_array (global.get $BYTE_ARRAY)
    (i32.shl (i32.add (global.get $identity_count) (i32.const 16)) (i32.const 5))))
  (if (i32.eqz (local.get $table)) (then (return (i32.const 0))))
  (memory.fill (call $array_data (local.get $table)) (i32.const 0) (call $array_bytes (local.get $table)))
  (global.set $identity_room (i32.shr_u (call $array_bytes (local.get $table)) (i32.const 5)))
  (local.set $old (global.get $identity_table))
  (global.set $identity_table (local.get $table))
  (if (local.get $old) (then
    (local.set $end (i32.add (local.tee $entry (call $array_data (local.get $old))) (call $array_bytes (local.get $old))))
    (loop $more
      (if (i32.load (local.get $entry))
        (then (i64.store (call $find_identity (i32.load (local.get $entry))) (i64.load (local.get $entry)))))
      (br_if $more (i32.lt_u (local.tee $entry (i32.add (local.get $entry) (i32.const 8))) (local.get $end))))))
  (i32.const 1))

(func $identity_hash (param $rib i32) (result i32)
  (local $entry i32)
  (if (i32.eqz (i32.load (local.tee $entry (call $find_identity (local.get $rib))))) (then
    (global.set $last_hash (i32.add (global.get $last_hash) (global.get $HASH_FACTOR)))
    (i32.store (local.get $entry) (local.get $rib))
    (i32.store offset=4 (local.get $entry) (i32.and (global.get $last_hash) (global.get $HASH_MASK)))
    (global.set $identity_count (i32.add (global.get $identity_count) (i32.const 1)))
    (global.set $identity_room (i32.sub (global.get $identity_room) (i32.const 1)))))
  (i32.load offset=4 (local.get $entry)))

;; )@@
;; Sets the limit, if the host has so much to give, to leave room for `wanted` bytes and as much again as is live.
;; While that is little there is more room, for fewer collections.
(func $fit_heap (param $wanted i32)
  (local $mebibytes i32) (local $largest i32) (local $space i32)
  (local.set $mebibytes (i32.const 1024))
  ;; @@(feature heap-limit
  (local.set $mebibytes (call $min (i32.const 2000) (i32.const 1024))) ;; @@(replace 1024 heap-limit)@@
  ;; )@@
  (local.set $largest (i32.shl (local.get $mebibytes) (i32.const 19)))
  (local.set $space (i32.sub (global.get $free) (global.get $first_decoded)))
  (local.set $space (i32.add (local.get $space) (global.get $block_work))) ;; @@(feature blocks)@@
  (local.set $space
    (i32.add (local.get $space) (i32.mul (call $min (local.get $space) (global.get $LITTLE)) (i32.const 3))))
  (local.set $space (i32.add (local.get $space) (call $more_room))) ;; @@(feature blocks)@@
  (if (i32.lt_u (local.get $space) (global.get $LEAST_ROOM)) (then (local.set $space (global.get $LEAST_ROOM))))
  (local.set $space (i32.const 0)) ;; @@(feature debug-gc)@@
  (local.set $largest (call $fit_blocks (local.get $largest) (local.get $wanted) (local.get $space))) ;; @@(feature blocks)@@
  (local.set $space (i32.add (local.get $space) (global.get $free)))
  (local.set $space (i32.add (local.get $space) (call $min (local.get $wanted) (local.get $largest))))
  (local.set $space (call $min (local.get $space) (local.get $largest)))
  (if (i32.lt_u (local.get $space) (global.get $free)) (then (local.set $space (global.get $free))))
  (local.set $space (i32.add (local.get $space) (i32.add (global.get $SLACK) (global.get $RESERVE))))
  (loop $smaller
    (if (i32.eqz (call $reach (i32.shl (local.get $space) (i32.const 1)))) (then
      (local.set $space (i32.sub (local.get $space) (i32.shr_u (local.get $space) (i32.const 3))))
      (br $smaller))))
  (if (i32.lt_u (local.get $space) (global.get $free)) (then (call $fail (global.get $NO_MEMORY))))
  (call $place_blocks (i32.shl (local.get $space) (i32.const 1))) ;; @@(feature blocks)@@
  (global.set $limit (i32.sub (local.get $space) (i32.add (global.get $SLACK) (global.get $RESERVE)))))

(func $collect (param $wanted i32)
  (local $scanned i32) (local $live i32)
  (global.set $copies_end (local.tee $scanned (global.get $free)))
  (global.set $stack (call $copy (global.get $stack)))
  (global.set $pc (call $copy (global.get $pc)))
  (global.set $held (call $copy (global.get $held)))
  (global.set $block_work (i32.const 0)) ;; @@(feature blocks)@@
  (global.set $identity_table (call $copy (global.get $identity_table))) ;; @@(feature %identity-hash)@@
  (call $scan (i32.const 0) (global.get $FIXED_END))
  (call $scan (global.get $first_decoded) (global.get $first_moving))
  ;; @@(location gc-start)@@
  (loop $more
    (call $scan_waiting_arrays (local.get $scanned)) ;; @@(feature arrays)@@
    (if (i32.lt_u (local.get $scanned) (global.get $copies_end)) (then
      (call $scan (local.get $scanned) (local.tee $scanned (global.get $copies_end)))
      (br $more))))
  ;; @@(feature %identity-hash
  (if (global.get $identity_table) (then (call $correct_identities (call $copy_for (global.get $identity_table)))))
  ;; )@@
  (call $compact_blocks) ;; @@(feature blocks)@@
  (local.set $live (i32.sub (global.get $copies_end) (global.get $free)))
  (memory.copy (global.get $first_moving) (global.get $free) (local.get $live))
  (global.set $free (i32.add (global.get $first_moving) (local.get $live)))
  ;; @@(location gc-end)@@
  (call $fit_heap (local.get $wanted)))

;; Collects unless there is room for so many bytes. Gives 0 if memory is so full that collecting would be all we did.
(func $make_room (param $wanted i32) (result i32)
  (local $spare i32)
  (if (i32.gt_u (i32.add (global.get $free) (local.get $wanted)) (global.get $limit)) (then
    (call $collect (local.get $wanted))
    (local.set $spare (i32.shr_u (i32.sub (global.get $free) (global.get $first_decoded)) (i32.const 3)))
    (local.set $spare (i32.const 0)) ;; @@(feature debug-gc)@@
  ))
  (i32.le_u (i32.add (i32.add (global.get $free) (local.get $wanted)) (local.get $spare)) (global.get $limit)))

;; @@(feature blocks
;; The same for an array of so many bytes. If there is no room, this reports it.
(func $make_block_room (param $bytes i32) (result i32)
  (local.set $bytes (call $block_size (local.get $bytes)))
  (if (i32.gt_u (local.get $bytes) (i32.sub (global.get $blocks_limit) (global.get $blocks_end))) (then
    (global.set $blocks_wanted (local.get $bytes))
    (call $collect (i32.const 0))
    (global.set $blocks_wanted (i32.const 0))
    (if (i32.gt_u (local.get $bytes) (i32.sub (global.get $blocks_limit) (global.get $blocks_end)))
      (then (call $out_of_memory) (return (i32.const 0))))))
  (i32.const 1))

;; This may collect. Gives 0 if it has reported that memory is full.
(func $new_array (param $kind i32) (param $count i32) (result i32)
  (local.set $count (call $scale (local.get $kind) (local.get $count)))
  (if (result i32) (call $make_block_room (local.get $count))
    (then (call $make_array (local.get $kind) (local.get $count)))
    (else (i32.const 0))))

;; Pops the argument that says whether an array is for bytes.
(func $pop_kind (result i32)
  (select (global.get $VALUE_ARRAY) (global.get $BYTE_ARRAY) (i32.eq (call $pop) (global.get $FALSE))))

;; )@@
;; ---- The program's bytes --------------------------------------------------------------------------------

;; @@(replace ":;89luPlvRBPlvRKPlvCPlvS;PlvS0PlvS)PlvS)PlvS0PlvRGPlvCPlvS,PlvS/PlvS;PlvCPlvS4PlvS6PlvS9PlvS-PlvCPlvS6PlvS3PlvS3PlvS,PlvR=y" (encode 92)
(data $ribn ":;89luPlvRBPlvRKPlvCPlvS;PlvS0PlvS)PlvS)PlvS0PlvRGPlvCPlvS,PlvS/PlvS;PlvCPlvS4PlvS6PlvS9PlvS-PlvCPlvS6PlvS3PlvS3PlvS,PlvR=y")
;; )@@
(global $RIBN_LENGTH i32 (i32.const 123)) ;; @@(replace 123 ribn-text-bytes)@@
(global $HALF_BASE i32 (i32.const 46))

(global $position (mut i32) (i32.const 0))
(global $bytes_end (mut i32) (i32.const 0))

(func $next_code (result i32)
  (i32.load8_u (global.get $position))
  (global.set $position (i32.add (global.get $position) (i32.const 1))))

;; Turns the text into codes, in place. Code c is the character 35 + c, in UTF-8, except that 57 is `!`.
(func $read_text
  (local $end i32) (local $character i32)
  (local.set $end (global.get $RIBN))
  (loop $more
    (if (i32.ge_u (local.tee $character (call $next_code)) (i32.const 0x80)) (then
      (local.set $character
        (i32.or (i32.shl (local.get $character) (i32.const 6)) (i32.and (call $next_code) (i32.const 0x3F))))))
    (i32.store8 (local.get $end)
      (select (i32.const 57) (i32.sub (local.get $character) (i32.const 35))
              (i32.eq (local.get $character) (i32.const 33))))
    (local.set $end (i32.add (local.get $end) (i32.const 1)))
    (br_if $more (i32.lt_u (global.get $position) (global.get $bytes_end))))
  (global.set $position (global.get $RIBN))
  (global.set $bytes_end (local.get $end)))

(func $character (param $code i32) (result i32)
  (select (i32.const 33) (i32.add (local.get $code) (i32.const 35)) (i32.eq (local.get $code) (i32.const 57))))

;; Each digit but the last has HALF_BASE added to it.
(func $next_integer (param $seed i32) (result i32)
  (local $code i32)
  (local.set $seed (i32.add (i32.mul (local.get $seed) (global.get $HALF_BASE)) (local.tee $code (call $next_code))))
  (if (i32.lt_u (local.get $code) (global.get $HALF_BASE)) (then (return (local.get $seed))))
  (call $next_integer (i32.sub (local.get $seed) (global.get $HALF_BASE))))

;; @@(feature compression/lzss/tag
(global $TAG i32 (i32.const 0)) ;; @@(replace 0 compression/lzss/tag-as-code)@@

;; Writes the plain codes after the compressed ones, and goes on to read those.
(func $expand
  (local $end i32) (local $byte i32) (local $distance i32) (local $length i32)
  (local.set $end (global.get $bytes_end))
  (loop $next
    (local.set $distance (i32.const 0))
    (local.set $length (i32.const 1))
    (if (i32.eq (local.tee $byte (call $next_code)) (global.get $TAG)) (then
      (if (local.tee $distance (call $next_integer (i32.const 0))) (then
        (local.set $length (call $next_integer (i32.const 0)))))))
    (call $must_reach (i32.add (local.get $end) (local.get $length)))
    (loop $repeat
      (if (local.get $distance) (then (local.set $byte (i32.load8_u (i32.sub (local.get $end) (local.get $distance))))))
      (i32.store8 (local.get $end) (local.get $byte))
      (local.set $end (i32.add (local.get $end) (i32.const 1)))
      (br_if $repeat (local.tee $length (i32.sub (local.get $length) (i32.const 1)))))
    (br_if $next (i32.lt_u (global.get $position) (global.get $bytes_end))))
  (global.set $bytes_end (local.get $end)))
;; )@@

;; ---- Decoding -------------------------------------------------------------------------------------------

(global $COMMA i32 (i32.const 44))
(global $SEMICOLON i32 (i32.const 59))
(global $PRIMITIVE_COUNT i32 (i32.const 21)) ;; @@(replace 21 primitive-count)@@
(global $KNOWN_PROCEDURES_END i32 (i32.const 0)) ;; @@(replace 0 known-procedures-end)@@

;; The table lists the symbols from the last to the first, and spells each name backwards.
(func $decode_symbols (param $nameless i32)
  (local $all i32) (local $name i32) (local $length i32) (local $byte i32) (local $number i32)
  (local.set $all (global.get $NIL))
  (loop $symbols
    (local.set $name (global.get $NIL))
    (local.set $length (i32.const 0))
    (if (i32.lt_s (local.tee $nameless (i32.sub (local.get $nameless) (i32.const 1))) (i32.const 0)) (then
      (loop $characters
        (local.set $byte (call $character (call $next_code)))
        (if (i32.and (i32.ne (local.get $byte) (global.get $COMMA)) (i32.ne (local.get $byte) (global.get $SEMICOLON)))
          (then
            (local.set $name (call $cons (call $fixnum (local.get $byte)) (local.get $name)))
            (local.set $length (i32.add (local.get $length) (i32.const 1)))
            (br $characters))))))
    (local.set $name (call $rib (local.get $name) (call $fixnum (local.get $length)) (global.get $STRING)))
    (i32.store (global.get $symbols_end) (call $rib (global.get $UNBOUND) (local.get $name) (global.get $SYMBOL)))
    (global.set $symbols_end (i32.add (global.get $symbols_end) (i32.const 4)))
    (local.set $all (call $cons (call $symbol (i32.const 0)) (local.get $all)))
    (br_if $symbols (i32.ne (local.get $byte) (global.get $SEMICOLON))))

  (i32.store (call $symbol (i32.const 0)) (call $rib (global.get $ZERO) (local.get $all) (global.get $PROCEDURE)))
  (i32.store (call $symbol (i32.const 1)) (global.get $FALSE))
  (i32.store (call $symbol (i32.const 2)) (global.get $TRUE))
  (i32.store (call $symbol (i32.const 3)) (global.get $NIL))
  ;; @@(feature bound-primitives
  (loop $primitives
    (if (i32.lt_u (local.tee $number (i32.add (local.get $number) (i32.const 1))) (global.get $PRIMITIVE_COUNT)) (then
      (i32.store (call $symbol (i32.add (local.get $number) (i32.const 3)))
        (call $rib (call $fixnum (local.get $number)) (global.get $ZERO) (global.get $PROCEDURE)))
      (br $primitives))))
  ;; )@@
)

;; Each code is in one of 25 ranges. Ranges 0-19 are jump, call, set, get and const, four each: an integer or a
;; symbol, which is the offset in the range or, in an odd range, goes on in the next codes.
(global $CALL_RANGES i32 (i32.const 4))
(global $PROCEDURE_RANGES i32 (i32.const 20))
(global $SKIP_RANGES i32 (i32.const 22))
(global $IF_RANGE i32 (i32.const 24))

;; @@(feature (or encoding/original encoding/skip (not encoding/optimal))
(data $older_order "\02\01\03\06\05\07\09\0B\0C\0D\0F\10\11\13\14\15\16\17\18")
;; )@@

;; Stores a word, and gives the address of the next.
(func $put (param $address i32) (param $word i32) (result i32)
  (i32.store (local.get $address) (local.get $word))
  (i32.add (local.get $address) (i32.const 4)))

(func $fill_tables
  (global.get $RANGES)
  ;; @@(feature (or)
  i32.const 0 call $put i32.const 1 call $put i32.const 20 call $put i32.const 2 call $put i32.const 0 call $put
  i32.const 1 call $put i32.const 30 call $put i32.const 2 call $put i32.const 0 call $put i32.const 1 call $put
  i32.const 0 call $put i32.const 2 call $put i32.const 10 call $put i32.const 1 call $put i32.const 0 call $put
  i32.const 2 call $put i32.const 11 call $put i32.const 1 call $put i32.const 0 call $put i32.const 2 call $put
  i32.const 4 call $put i32.const 1 call $put i32.const 0 call $put i32.const 0 call $put i32.const 1 call $put
  ;; )@@
  nop ;; @@(replace nop (list->host encoding/optimal/start "i32.const " " call $put i32.const " " call $put"))@@
  (drop)
  ;; @@(feature checked
  (global.get $SLOW_PATHS)
  nop ;; @@(replace nop (list->host slow-paths "i32.const " " call $put i32.const " " call $put"))@@
  (drop)
  ;; )@@
  ;; @@(feature (or encoding/original encoding/skip (not encoding/optimal))
  (memory.init $older_order (global.get $RANGE_ORDER) (i32.const 0) (i32.const 19))
  ;; )@@
)

;; Gives the next instruction's range and its number.
(func $next_range (result i32 i32)
  (local $offset i32) (local $index i32) (local $range i32) (local $size i32)
  (local.set $offset (call $next_code))
  (loop $more
    (local.set $range (local.get $index))
    ;; @@(feature (or encoding/original encoding/skip (not encoding/optimal))
    (local.set $range (i32.load8_u (i32.add (global.get $RANGE_ORDER) (local.get $index))))
    ;; )@@
    (local.set $size (i32.load (i32.add (global.get $RANGES) (i32.shl (local.get $range) (i32.const 2)))))
    (if (i32.ge_u (local.get $offset) (local.get $size)) (then
      (local.set $offset (i32.sub (local.get $offset) (local.get $size)))
      (local.set $index (i32.add (local.get $index) (i32.const 1)))
      (br $more))))
  (if (i32.and (local.get $range) (i32.const 1)) (then (local.set $offset (call $next_integer (local.get $offset)))))
  (local.get $range)
  (local.get $offset))

;; Instructions come last first. Each goes at the front of the chain on top of the stack.
(func $decode_instructions (result i32)
  (local $range i32) (local $number i32) (local $operation i32) (local $operand i32)
  (loop $next
    (local.set $range (local.set $number (call $next_range)))
    (local.set $operand (call $fixnum (local.get $number)))
    (local.set $operation (call $fixnum (i32.sub (i32.shr_u (local.get $range) (i32.const 2)) (i32.const 1))))
    (if (i32.lt_u (local.get $range) (global.get $CALL_RANGES)) (then
      (call $push (global.get $RETURN_INSTRUCTION))
      (local.set $operation (global.get $CALL))))
    (block $decoded
      (if (i32.eq (local.get $range) (global.get $IF_RANGE)) (then
        (local.set $operation (global.get $BRANCH))
        (local.set $operand (call $pop))
        (br $decoded)))
      (if (i32.ge_u (local.get $range) (global.get $SKIP_RANGES)) (then
        (call $push (call $follow (i32.load (global.get $stack)) (i32.const 8) (local.get $number)))
        (br $next)))
      (if (i32.ge_u (local.get $range) (global.get $PROCEDURE_RANGES)) (then
        (local.set $operand (call $rib (local.get $operand) (global.get $ZERO) (call $pop)))
        (if (i32.eq (global.get $stack) (global.get $BOTTOM_FRAME))
          (then (return (i32.load offset=8 (local.get $operand)))))
        (local.set $operation (global.get $CONST))
        (local.set $operand (call $rib (local.get $operand) (global.get $NIL) (global.get $PROCEDURE)))
        (br $decoded)))
      (br_if $decoded (i32.eqz (i32.and (local.get $range) (i32.const 2))))
      (local.set $operand (call $symbol (local.get $number)))
      (br_if $decoded (i32.ne (local.get $operation) (global.get $CALL)))
      ;; @@(feature bound-primitives
      ;; Symbol 4 holds ##id, and a jump to that is just a return.
      (br_if $next (i32.and (i32.eqz (call $primitives_get_a_count))
        (i32.and (i32.lt_u (local.get $range) (global.get $CALL_RANGES)) (i32.eq (local.get $number) (i32.const 4)))))
      ;; )@@
      (if (i32.and (i32.lt_u (local.get $number) (global.get $KNOWN_PROCEDURES_END))
                   (i32.ge_u (local.get $number) (i32.add (global.get $PRIMITIVE_COUNT) (i32.const 3))))
        (then (local.set $operation (global.get $CALL_KNOWN)))))
    (i32.store (global.get $stack)
      (call $rib (local.get $operation) (local.get $operand) (i32.load (global.get $stack))))
    (br $next))
  (unreachable))

(func $boot (export "boot")
  (local $nameless i32) (local $codes i32)
  (global.set $position (global.get $RIBN))
  (global.set $bytes_end (i32.add (global.get $RIBN) (global.get $RIBN_LENGTH)))
  (call $must_reach (global.get $bytes_end))
  (memory.init $ribn (global.get $RIBN) (i32.const 0) (global.get $RIBN_LENGTH))
  (call $read_text)
  (call $expand) ;; @@(feature compression/lzss/tag)@@
  (call $fill_tables)

  (global.set $free (global.get $RETURN_INSTRUCTION))
  (drop (call $rib (global.get $RETURN) (global.get $ZERO) (global.get $ZERO)))
  (drop (call $rib (global.get $HALT) (global.get $ZERO) (global.get $ZERO)))
  (global.set $stack (call $rib (global.get $ZERO) (global.get $ZERO) (global.get $HALT_INSTRUCTION)))
  (loop $singletons
    (drop (call $rib (global.get $ZERO) (global.get $ZERO) (global.get $SINGLETON)))
    (br_if $singletons (i32.lt_u (global.get $free) (global.get $FIXED_END))))

  ;; A code makes at most one symbol, of a word, and four ribs, of 48 bytes in all.
  (local.set $nameless (call $next_integer (i32.const 0)))
  (local.set $codes (i32.add (local.get $nameless) (i32.sub (global.get $bytes_end) (global.get $position))))
  (global.set $symbols_end (i32.and (i32.add (global.get $bytes_end) (i32.const 3)) (i32.const -4)))
  (global.set $free (i32.add (global.get $symbols_end) (i32.shl (local.get $codes) (i32.const 2))))
  (global.set $first_decoded (global.get $free))
  (call $must_reach (i32.add (global.get $free)
    (i32.mul (i32.add (local.get $codes) (global.get $PRIMITIVE_COUNT)) (i32.const 48))))
  (call $decode_symbols (local.get $nameless))
  ;; @@(feature store
  (global.set $unspecified_symbol (call $symbol (i32.const 0))) ;; @@(replace 0 %unspecified)@@
  ;; )@@
  (global.set $pc (call $decode_instructions))
  (global.set $first_moving (global.get $free))
  (call $fit_heap (i32.const 0))
  ;; @@(location start)@@
)

;; ---- Input and files ------------------------------------------------------------------------------------

;; @@(feature input
(global $END_OF_FILE i32 (i32.const -1))
(global $NOT_YET i32 (i32.const -2))
(global $BUFFERED_FILES i32 (i32.const 32))

;; A file's buffer is the address of its next byte, that of its end, and then the bytes.
(func $input_buffer (param $file i32) (result i32)
  (i32.add (global.get $INPUTS) (i32.shl (local.get $file) (i32.const 10))))

;; Gives a byte, END_OF_FILE or NOT_YET.
(func $read_byte (param $file i32) (result i32)
  (local $buffer i32) (local $next i32) (local $size i32) (local $error i32)
  ;; @@(feature appended-input
  (if (i32.and (i32.eqz (local.get $file)) (i32.lt_u (global.get $position) (global.get $bytes_end)))
    (then (return (call $next_code))))
  ;; )@@
  (local.set $buffer (global.get $PATH))
  (local.set $size (i32.const 1))
  (if (i32.lt_u (local.get $file) (global.get $BUFFERED_FILES))
    (then (local.set $buffer (call $input_buffer (local.get $file))) (local.set $size (i32.const 1016)))
    (else (i64.store (local.get $buffer) (i64.const 0))))
  (if (i32.eq (local.tee $next (i32.load (local.get $buffer))) (i32.load offset=4 (local.get $buffer))) (then
    (call $flush)
    (i32.store (global.get $REQUEST) (local.tee $next (i32.add (local.get $buffer) (i32.const 8))))
    (i32.store offset=4 (global.get $REQUEST) (local.get $size))
    (local.set $error (call $fd_read (local.get $file) (global.get $REQUEST) (i32.const 1) (global.get $RESULT)))
    (if (call $may_try_again (local.get $error)) (then (return (global.get $NOT_YET))))
    (if (i32.or (local.get $error) (i32.eqz (local.tee $size (i32.load (global.get $RESULT)))))
      (then (return (global.get $END_OF_FILE))))
    (i32.store offset=4 (local.get $buffer) (i32.add (local.get $next) (local.get $size)))))
  (i32.store (local.get $buffer) (i32.add (local.get $next) (i32.const 1)))
  (i32.load8_u (local.get $next)))

;; Pushes the next byte, or `at_end`. Gives what a primitive does.
(func $push_input (param $file i32) (param $at_end i32) (result i32)
  (local $byte i32)
  (local.set $byte (call $read_byte (local.get $file)))
  (if (i32.eq (local.get $byte) (global.get $NOT_YET)) (then (return (global.get $MUST_WAIT))))
  (call $push
    (select (local.get $at_end) (call $fixnum (local.get $byte)) (i32.eq (local.get $byte) (global.get $END_OF_FILE))))
  (global.get $DONE))
;; )@@

;; @@(feature close
(func $close_file (param $file i32) (result i32)
  (if (i32.le_u (local.get $file) (global.get $STANDARD_ERROR)) (then (return (global.get $TRUE))))
  ;; @@(feature file-buffers
  (if (i32.eqz (call $flush_file (local.get $file))) (then
    (global.set $failed_files (i32.xor (global.get $failed_files) (i32.shl (i32.const 1) (local.get $file))))
    (drop (call $fd_close (local.get $file)))
    (return (global.get $FALSE))))
  ;; )@@
  (call $boolean (i32.eqz (call $fd_close (local.get $file)))))
;; )@@

;; @@(feature paths
(global $SLASH i32 (i32.const 47))
(global $DOT i32 (i32.const 46))
(global $FIRST_FOLDER i32 (i32.const 3))

;; Copies a string to PATH, and gives its length. One that can name no file is made empty.
(func $copy_path (param $string i32) (result i32)
  (local $cell i32) (local $length i32) (local $byte i32)
  (local.set $cell (i32.load (local.get $string)))
  ;; @@(feature arrays
  (if (call $is_array (local.get $cell)) (then
    (loop $more
      (i32.store8 (i32.add (global.get $PATH) (local.get $length)) (i32.const 0))
      (if (i32.eq (call $fixnum (local.get $length)) (i32.load offset=4 (local.get $string)))
        (then (return (local.get $length))))
      (local.set $byte (call $integer (call $array_element (local.get $cell) (local.get $length))))
      (i32.store8 (i32.add (global.get $PATH) (local.get $length)) (local.get $byte))
      (local.set $length (i32.add (local.get $length) (i32.const 1)))
      (br_if $more (select (local.get $byte) (i32.const 0) (i32.lt_u (local.get $length) (global.get $BUFFER_SIZE)))))
    (local.set $cell (global.get $NIL))
    (local.set $length (i32.const 0))))
  ;; )@@
  (loop $more
    (i32.store8 (i32.add (global.get $PATH) (local.get $length)) (i32.const 0))
    (if (i32.eq (local.get $cell) (global.get $NIL)) (then (return (local.get $length))))
    (local.set $byte (call $integer (i32.load (local.get $cell))))
    (i32.store8 (i32.add (global.get $PATH) (local.get $length)) (local.get $byte))
    (local.set $cell (i32.load offset=4 (local.get $cell)))
    (local.set $length (i32.add (local.get $length) (i32.const 1)))
    (br_if $more (select (local.get $byte) (i32.const 0) (i32.lt_u (local.get $length) (global.get $BUFFER_SIZE)))))
  (i32.store8 (global.get $PATH) (i32.const 0))
  (i32.const 0))

;; How many bytes of PATH the folder with a name of this length stands for, or -1 if PATH is not inside it.
;; The folder "." holds every relative path.
(func $match_folder (param $length i32) (result i32)
  (local $index i32)
  (if (i32.ne (i32.load8_u (global.get $PATH)) (global.get $SLASH)) (then
    (return (select (i32.const 0) (i32.const -1)
      (i32.and (i32.eq (local.get $length) (i32.const 1))
               (i32.eq (i32.load8_u (global.get $FOLDER)) (global.get $DOT)))))))
  (loop $more
    (if (i32.ne (i32.load8_u (i32.add (global.get $PATH) (local.get $index)))
                (i32.load8_u (i32.add (global.get $FOLDER) (local.get $index))))
      (then (return (i32.const -1))))
    (br_if $more (i32.lt_u (local.tee $index (i32.add (local.get $index) (i32.const 1))) (local.get $length))))
  (if (i32.eq (local.get $length) (i32.const 1)) (then (return (i32.const 1))))
  (select (i32.add (local.get $length) (i32.const 1)) (i32.const -1)
    (i32.eq (i32.load8_u (i32.add (global.get $PATH) (local.get $length))) (global.get $SLASH))))

(global $FOLLOW_LINKS i32 (i32.const 1))

;; WASI reaches files only from the folders that the host has opened. Gives the one that holds a file, or else the
;; first, and the start and the length of the path from there.
(func $resolve (param $name i32) (result i32 i32 i32)
  (local $length i32) (local $folder i32) (local $size i32) (local $skipped i32)
  (local.set $length (call $copy_path (local.get $name)))
  (local.set $folder (global.get $FIRST_FOLDER))
  (block $none
    (loop $folders
      (br_if $none (call $fd_prestat_get (local.get $folder) (global.get $RESULT)))
      (local.set $size (i32.load offset=4 (global.get $RESULT)))
      (br_if $none (i32.ge_u (local.get $size) (global.get $BUFFER_SIZE)))
      (br_if $none (call $fd_prestat_dir_name (local.get $folder) (global.get $FOLDER) (local.get $size)))
      (if (i32.ge_s (local.tee $skipped (call $match_folder (local.get $size))) (i32.const 0)) (then
        (return (local.get $folder)
          (i32.add (global.get $PATH) (local.get $skipped)) (i32.sub (local.get $length) (local.get $skipped)))))
      (local.set $folder (i32.add (local.get $folder) (i32.const 1)))
      (br $folders)))
  (global.get $FIRST_FOLDER) (global.get $PATH) (local.get $length))
;; )@@

;; @@(feature open (use paths close)
(global $CREATE_AND_EMPTY i32 (i32.const 9))
(global $MAY_READ i64 (i64.const 0x200002))  ;; and ask for the type
(global $MAY_WRITE i64 (i64.const 0x200040))
(global $IS_FOLDER i32 (i32.const 3))

(func $open_file (param $name i32) (param $flags i32) (param $rights i64) (result i32)
  (local $folder i32) (local $path i32) (local $length i32) (local $file i32)
  ;; @@(feature file-buffers
  ;; The file may be one that is still being written. A failure shows when that is closed.
  (drop (call $flush_files))
  ;; )@@
  (local.set $folder (local.set $path (local.set $length (call $resolve (local.get $name)))))
  (if (call $path_open (local.get $folder) (global.get $FOLLOW_LINKS) (local.get $path) (local.get $length)
        (local.get $flags) (local.get $rights) (i64.const 0) (i32.const 0) (global.get $RESULT))
    (then (return (global.get $FALSE))))
  (local.set $file (i32.load (global.get $RESULT)))
  (if (i32.or (call $fd_filestat_get (local.get $file) (global.get $RESULT))
              (i32.eq (i32.load8_u offset=16 (global.get $RESULT)) (global.get $IS_FOLDER)))
    (then (drop (call $close_file (local.get $file))) (return (global.get $FALSE))))
  ;; @@(feature input
  (if (i32.lt_u (local.get $file) (global.get $BUFFERED_FILES))
    (then (i64.store (call $input_buffer (local.get $file)) (i64.const 0))))
  ;; )@@
  (call $fixnum (local.get $file)))
;; )@@

;; @@(feature texts
;; Pushes the list of the command line's words, or of the environment's.
(func $push_texts (param $environment i32)
  (local $count i32) (local $size i32) (local $start i32) (local $end i32)
  (local $list i32) (local $codes i32) (local $length i32)
  (drop (if (result i32) (local.get $environment)
    (then (call $environ_sizes_get (global.get $RESULT) (i32.add (global.get $RESULT) (i32.const 4))))
    (else (call $args_sizes_get (global.get $RESULT) (i32.add (global.get $RESULT) (i32.const 4))))))
  (local.set $size (i32.load offset=4 (global.get $RESULT)))
  (local.set $count (i32.load (global.get $RESULT)))
  ;; The texts go in the heap, where the collector will not see them. A byte of them makes two ribs at most.
  (if (i32.eqz (call $make_room (i32.mul (local.get $size) (i32.const 32))))
    (then (call $fail (global.get $NO_MEMORY))))
  (local.set $start (i32.add (global.get $free) (i32.shl (local.get $count) (i32.const 2))))
  (drop (if (result i32) (local.get $environment)
    (then (call $environ_get (global.get $free) (local.get $start)))
    (else (call $args_get (global.get $free) (local.get $start)))))
  (local.set $end (i32.add (local.get $start) (local.get $size)))
  (global.set $free (i32.and (i32.add (local.get $end) (i32.const 3)) (i32.const -4)))

  ;; Each text ends with a 0. They are read backwards.
  (local.set $list (global.get $NIL))
  (loop $texts
    (if (i32.gt_u (local.get $end) (local.get $start)) (then
      (local.set $end (i32.sub (local.get $end) (i32.const 1)))
      (local.set $codes (global.get $NIL))
      (local.set $length (i32.const 0))
      (loop $bytes
        (if (select (i32.load8_u (i32.sub (local.get $end) (i32.const 1))) (i32.const 0)
                    (i32.gt_u (local.get $end) (local.get $start)))
          (then
            (local.set $end (i32.sub (local.get $end) (i32.const 1)))
            (local.set $codes (call $cons (call $fixnum (i32.load8_u (local.get $end))) (local.get $codes)))
            (local.set $length (i32.add (local.get $length) (i32.const 1)))
            (br $bytes))))
      (local.set $list
        (call $cons (call $rib (local.get $codes) (call $fixnum (local.get $length)) (global.get $STRING))
                    (local.get $list)))
      (br $texts))))
  (call $push (local.get $list)))
;; )@@

;; @@(feature %clock
;; The pair of the days since 1970 and the millisecond of the day.
(func $clock (result i32)
  (local $now i64)
  (drop (call $clock_time_get (i32.const 0) (i64.const 1_000_000) (global.get $RESULT)))
  (local.set $now (i64.div_u (i64.load (global.get $RESULT)) (i64.const 1_000_000)))
  (call $cons (call $fixnum (i32.wrap_i64 (i64.div_u (local.get $now) (i64.const 86_400_000))))
              (call $fixnum (i32.wrap_i64 (i64.rem_u (local.get $now) (i64.const 86_400_000))))))
;; )@@

;; ---- Calls ----------------------------------------------------------------------------------------------
;;
;;   stack -> temporaries | parameters, the first on top | frame | procedure | captured stack
;;
;; A frame is [the caller's stack, the procedure, the instruction to return to]. Only it has a third field.
;; A jump is followed by RETURN_INSTRUCTION, or by ZERO if `eval` made it.

(func $primitives_get_a_count (result i32)
  (return (i32.const 1)) ;; @@(feature (and arity-check (not prim-no-arity)))@@
  (i32.const 0))

;; Whether a call that has once reached a primitive always will.
(func $primitives_are_direct (result i32)
  (return (i32.const 0)) ;; @@(feature (not (and arity-check prim-no-arity)))@@
  (i32.const 1))

;; @@(feature (or %out-of-memory %interrupted)
;; Drops all that the program was doing, and calls a procedure of the library, by its symbol's number.
(func $abandon (param $number i32)
  (global.set $stack (global.get $BOTTOM_FRAME))
  (global.set $pc (global.get $RETURN_INSTRUCTION))
  (global.set $held (i32.const 0))
  (call $collect (i32.const 0))
  (global.set $limit (i32.add (global.get $limit) (global.get $RESERVE)))
  (global.set $blocks_limit (i32.add (global.get $blocks_limit) (global.get $RESERVE))) ;; @@(feature blocks)@@
  (if (i32.gt_u (i32.add (global.get $free) (global.get $SLACK)) (global.get $limit))
    (then (call $fail (global.get $NO_MEMORY))))
  (call $apply (call $global (local.get $number)) (i32.const 0)))
;; )@@

(func $out_of_memory
  ;; @@(feature %out-of-memory
  (return (call $abandon (i32.const 0))) ;; @@(replace 0 %out-of-memory)@@
  ;; )@@
  (call $fail (global.get $NO_MEMORY)))

(func $not_a_procedure (param $value i32)
  ;; @@(feature %not-a-procedure
  (call $push (local.get $value))
  (return (call $apply (call $global (i32.const 0)) (i32.const 1))) ;; @@(replace 0 %not-a-procedure)@@
  ;; )@@
  (call $fail (global.get $NO_PROCEDURE)))

(func $wrong_argument_count (param $procedure i32) (param $count i32)
  ;; @@(feature %wrong-argument-count
  (call $push (local.get $procedure))
  (call $push_integer (local.get $count))
  (return (call $apply (call $global (i32.const 0)) (i32.const 2))) ;; @@(replace 0 %wrong-argument-count)@@
  ;; )@@
  (call $fail (global.get $WRONG_COUNT)))

(func $required (param $procedure i32) (result i32)
  (i32.shr_u (i32.load (i32.load (local.get $procedure))) (i32.const 2)))

;; Calls a procedure that is no primitive with `count` arguments, in any of the ways that $run does not.
(func $apply (param $procedure i32) (param $count i32)
  (local $required i32) (local $has_rest i32) (local $frame i32) (local $top i32) (local $next i32)
  (local.set $required (call $required (local.get $procedure)))
  (local.set $has_rest (i32.and (i32.load (i32.load (local.get $procedure))) (i32.const 2)))
  (if (select (i32.lt_u (local.get $count) (local.get $required)) (i32.ne (local.get $count) (local.get $required))
              (local.get $has_rest))
    (then (return (call $wrong_argument_count (local.get $procedure) (local.get $count)))))
  (global.set $held (local.get $procedure))
  (if (i32.eqz (call $make_room (i32.mul (local.get $count) (global.get $RIB_SIZE))))
    (then (return (call $out_of_memory))))
  (local.set $procedure (global.get $held))
  (global.set $held (i32.const 0))

  ;; @@(feature rest-param
  (if (local.get $has_rest) (then
    (local.set $top (global.get $NIL))
    (loop $gather
      (if (i32.gt_u (local.get $count) (local.get $required)) (then
        (local.set $top (call $cons (call $pop) (local.get $top)))
        (local.set $count (i32.sub (local.get $count) (i32.const 1)))
        (br $gather))))
    (call $push (local.get $top))
    (local.set $count (i32.add (local.get $count) (i32.const 1)))))
  ;; )@@

  (local.set $next (i32.load offset=8 (global.get $pc)))
  (local.set $top (local.tee $frame (call $rib (global.get $ZERO) (local.get $procedure) (local.get $next))))
  (i32.store offset=4 (local.get $frame) (i32.load offset=4 (local.get $procedure))) ;; @@(feature flat-closure)@@
  (loop $move
    (if (local.get $count) (then
      (local.set $top (call $cons (call $pop) (local.get $top)))
      (local.set $count (i32.sub (local.get $count) (i32.const 1)))
      (br $move))))
  (if (i32.le_u (local.get $next) (global.get $RETURN_INSTRUCTION)) (then
    (loop $find_frame
      (if (i32.eq (i32.load offset=8 (global.get $stack)) (global.get $PAIR))
        (then (drop (call $pop)) (br $find_frame))))
    (i32.store offset=8 (local.get $frame) (i32.load offset=8 (global.get $stack)))
    (global.set $stack (i32.load (global.get $stack)))))
  (i32.store (local.get $frame) (global.get $stack))
  (global.set $stack (local.get $top))
  (global.set $pc (i32.load offset=8 (i32.load (local.get $procedure)))))

;; @@(feature ##apply
(func $apply_to_list (result i32)
  (local $list i32) (local $count i32) (local $procedure i32)
  (local.set $list (call $slot (i32.const 0)))
  (loop $measure
    (if (i32.ne (local.get $list) (global.get $NIL)) (then
      (local.set $list (i32.load offset=4 (local.get $list)))
      (local.set $count (i32.add (local.get $count) (i32.const 1)))
      (br $measure))))
  (if (i32.eqz (call $make_room (i32.mul (local.get $count) (global.get $RIB_SIZE))))
    (then (call $out_of_memory) (return (global.get $HAS_JUMPED))))
  (local.set $list (call $pop))
  (local.set $procedure (call $pop))
  (loop $spread
    (if (i32.ne (local.get $list) (global.get $NIL)) (then
      (call $push (i32.load (local.get $list)))
      (local.set $list (i32.load offset=4 (local.get $list)))
      (br $spread))))
  ;; The call is made by an instruction of its own, through a symbol of its own.
  (call $push_integer (local.get $count)) ;; @@(feature arity-check)@@
  (global.set $pc (call $rib (global.get $CALL)
    (call $rib (local.get $procedure) (global.get $ZERO) (global.get $SYMBOL)) (i32.load offset=8 (global.get $pc))))
  (global.get $HAS_JUMPED))
;; )@@

;; @@(feature limbs
;; ---- Bignums --------------------------------------------------------------------------------------------
;;
;; A bignum is [array of limbs, 1 or -1, BIGNUM]. A limb is a digit of 32 bits, and the lowest comes first.
;; The routines on magnitudes take each operand as the address of its limbs and their size in bytes, which is never 0.

(global $BIGNUM i32 (i32.const 21))
(global $LIMB i32 (i32.const 4))
(global $LIMB_BITS i64 (i64.const 32))
(global $LARGEST_LIMB i64 (i64.const 0xFFFF_FFFF))
(global $MOST_LIMB_BYTES i32 (i32.const 0x3FF_FFFC))  ;; the number of bits in an integer must be a fixnum
(global $MANY_LIMB_BYTES i32 (i32.const 160))         ;; below this size, the methods of school are the fastest

(func $top_limb (param $a i32) (param $size i32) (result i32)
  (i32.load (i32.sub (i32.add (local.get $a) (local.get $size)) (global.get $LIMB))))

;; a + sign * b, where the sign is 1 or -1. Gives the carry, which is 0 or the sign. b is no longer than a, and the
;; sum may take the place of either.
(func $add_limbs (param $sum i32) (param $a i32) (param $a_size i32) (param $sign i64) (param $b i32) (param $b_size i32)
  (result i32)
  (local $at i32) (local $carry i64)
  (loop $more
    (local.set $carry (i64.add (local.get $carry) (i64.load32_u (i32.add (local.get $a) (local.get $at)))))
    (if (i32.lt_u (local.get $at) (local.get $b_size)) (then
      (local.set $carry
        (i64.add (local.get $carry) (i64.mul (local.get $sign) (i64.load32_u (i32.add (local.get $b) (local.get $at))))))))
    (i64.store32 (i32.add (local.get $sum) (local.get $at)) (local.get $carry))
    (local.set $carry (i64.shr_s (local.get $carry) (global.get $LIMB_BITS)))
    (br_if $more (i32.lt_u (local.tee $at (i32.add (local.get $at) (global.get $LIMB))) (local.get $a_size))))
  (i32.wrap_i64 (local.get $carry)))

;; The product has one limb more than a.
(func $multiply_by_limb (param $product i32) (param $a i32) (param $size i32) (param $factor i64)
  (local $at i32) (local $carry i64)
  (loop $more
    (i64.mul (i64.load32_u (i32.add (local.get $a) (local.get $at))) (local.get $factor))
    (local.set $carry (i64.add (local.get $carry)))
    (i64.store32 (i32.add (local.get $product) (local.get $at)) (local.get $carry))
    (local.set $carry (i64.shr_u (local.get $carry) (global.get $LIMB_BITS)))
    (br_if $more (i32.lt_u (local.tee $at (i32.add (local.get $at) (global.get $LIMB))) (local.get $size))))
  (i64.store32 (i32.add (local.get $product) (local.get $size)) (local.get $carry)))

;; Adds a * factor to as many limbs of the total, and puts the carry after them.
(func $add_multiple (param $total i32) (param $a i32) (param $size i32) (param $factor i64)
  (local $end i32) (local $carry i64)
  (local.set $end (i32.add (local.get $total) (local.get $size)))
  (loop $more
    (i64.add (i64.mul (i64.load32_u (local.get $a)) (local.get $factor)) (i64.load32_u (local.get $total)))
    (local.set $carry (i64.add (local.get $carry)))
    (i64.store32 (local.get $total) (local.get $carry))
    (local.set $carry (i64.shr_u (local.get $carry) (global.get $LIMB_BITS)))
    (local.set $a (i32.add (local.get $a) (global.get $LIMB)))
    (br_if $more (i32.lt_u (local.tee $total (i32.add (local.get $total) (global.get $LIMB))) (local.get $end))))
  (i64.store32 (local.get $end) (local.get $carry)))

;; Takes a * factor from as many limbs of the total, and gives the borrow. Subtracting is adding to the complement.
(func $subtract_multiple (param $total i32) (param $a i32) (param $size i32) (param $factor i64) (result i32)
  (local $end i32) (local $carry i64)
  (local.set $end (i32.add (local.get $total) (local.get $size)))
  (loop $more
    (i64.extend_i32_u (i32.xor (i32.load (local.get $total)) (i32.const -1)))
    (i64.add (i64.mul (i64.load32_u (local.get $a)) (local.get $factor)))
    (local.set $carry (i64.add (local.get $carry)))
    (i32.store (local.get $total) (i32.xor (i32.wrap_i64 (local.get $carry)) (i32.const -1)))
    (local.set $carry (i64.shr_u (local.get $carry) (global.get $LIMB_BITS)))
    (local.set $a (i32.add (local.get $a) (global.get $LIMB)))
    (br_if $more (i32.lt_u (local.tee $total (i32.add (local.get $total) (global.get $LIMB))) (local.get $end))))
  (i32.wrap_i64 (local.get $carry)))

;; The product is as large as the two factors. With many limbs, the scratch needs five times the longer's size.
(func $multiply_limbs
  (param $product i32) (param $a i32) (param $a_size i32) (param $b i32) (param $b_size i32) (param $scratch i32)
  (local $row i32) (local $half i32) (local $a_high i32) (local $a_rest i32) (local $b_high i32) (local $b_rest i32)
  (local $upper i32) (local $upper_size i32) (local $sum_size i32) (local $b_sum i32) (local $middle i32) (local $size i32)
  (if (i32.lt_u (local.get $a_size) (local.get $b_size)) (then
    (return (call $multiply_limbs
      (local.get $product) (local.get $b) (local.get $b_size) (local.get $a) (local.get $a_size) (local.get $scratch)))))
  (if (i32.lt_u (local.get $b_size) (global.get $MANY_LIMB_BYTES)) (then
    (call $multiply_by_limb (local.get $product) (local.get $a) (local.get $a_size) (i64.load32_u (local.get $b)))
    (loop $rows
      (if (i32.lt_u (local.tee $row (i32.add (local.get $row) (global.get $LIMB))) (local.get $b_size)) (then
        (call $add_multiple (i32.add (local.get $product) (local.get $row)) (local.get $a) (local.get $a_size)
          (i64.load32_u (i32.add (local.get $b) (local.get $row))))
        (br $rows))))
    (return)))

  ;; a is cut into a0, of `half` bytes, and a1. So is b, if it is long enough. `upper` is where a1's weight starts.
  (local.set $half (i32.and (i32.shr_u (i32.add (local.get $a_size) (global.get $LIMB)) (i32.const 1)) (i32.const -4)))
  (local.set $a_high (i32.add (local.get $a) (local.get $half)))
  (local.set $a_rest (i32.sub (local.get $a_size) (local.get $half)))
  (local.set $upper (i32.add (local.get $product) (local.get $half)))
  (local.set $upper_size (i32.add (local.get $a_rest) (local.get $b_size)))
  (if (i32.le_u (local.get $b_size) (local.get $half)) (then
    (call $multiply_limbs
      (local.get $product) (local.get $a) (local.get $half) (local.get $b) (local.get $b_size) (local.get $scratch))
    (call $multiply_limbs (local.get $scratch) (local.get $a_high) (local.get $a_rest) (local.get $b) (local.get $b_size)
      (i32.add (local.get $scratch) (local.get $upper_size)))
    (drop (call $add_limbs
      (local.get $upper) (local.get $scratch) (local.get $upper_size) (i64.const 1) (local.get $upper) (local.get $b_size)))
    (return)))

  ;; Karatsuba's method needs three products of halves, not four: a0 b1 + a1 b0 = (a0 + a1)(b0 + b1) - a0 b0 - a1 b1.
  (local.set $b_high (i32.add (local.get $b) (local.get $half)))
  (local.set $b_rest (i32.sub (local.get $b_size) (local.get $half)))
  (call $multiply_limbs
    (local.get $product) (local.get $a) (local.get $half) (local.get $b) (local.get $half) (local.get $scratch))
  (call $multiply_limbs (i32.add (local.get $upper) (local.get $half))
    (local.get $a_high) (local.get $a_rest) (local.get $b_high) (local.get $b_rest) (local.get $scratch))

  (local.set $sum_size (i32.add (local.get $half) (global.get $LIMB)))
  (local.set $b_sum (i32.add (local.get $scratch) (local.get $sum_size)))
  (local.set $middle (i32.add (local.get $b_sum) (local.get $sum_size)))
  (local.set $size (i32.shl (local.get $sum_size) (i32.const 1)))
  (i32.store (i32.add (local.get $scratch) (local.get $half)) (call $add_limbs
    (local.get $scratch) (local.get $a) (local.get $half) (i64.const 1) (local.get $a_high) (local.get $a_rest)))
  (i32.store (i32.add (local.get $b_sum) (local.get $half)) (call $add_limbs
    (local.get $b_sum) (local.get $b) (local.get $half) (i64.const 1) (local.get $b_high) (local.get $b_rest)))
  (call $multiply_limbs (local.get $middle) (local.get $scratch) (local.get $sum_size) (local.get $b_sum) (local.get $sum_size)
    (i32.add (local.get $middle) (local.get $size)))

  (drop (call $add_limbs (local.get $middle) (local.get $middle) (local.get $size)
    (i64.const -1) (local.get $product) (i32.shl (local.get $half) (i32.const 1))))
  (drop (call $add_limbs (local.get $middle) (local.get $middle) (local.get $size)
    (i64.const -1) (i32.add (local.get $upper) (local.get $half)) (i32.add (local.get $a_rest) (local.get $b_rest))))
  (drop (call $add_limbs (local.get $upper) (local.get $upper) (local.get $upper_size)
    (i64.const 1) (local.get $middle) (call $min (local.get $size) (local.get $upper_size)))))

;; Gives the remainder.
(func $divide_by_limb (param $quotient i32) (param $a i32) (param $at i32) (param $divisor i64) (result i32)
  (local $rest i64) (local $digit i64)
  (loop $more
    (local.set $at (i32.sub (local.get $at) (global.get $LIMB)))
    (local.set $rest
      (i64.or (i64.shl (local.get $rest) (global.get $LIMB_BITS)) (i64.load32_u (i32.add (local.get $a) (local.get $at)))))
    (local.set $digit (i64.div_u (local.get $rest) (local.get $divisor)))
    (local.set $rest (i64.sub (local.get $rest) (i64.mul (local.get $digit) (local.get $divisor))))
    (i64.store32 (i32.add (local.get $quotient) (local.get $at)) (local.get $digit))
    (br_if $more (local.get $at)))
  (i32.wrap_i64 (local.get $rest)))

;; One limb of a quotient, from the top three limbs of the dividend and the top two of the divisor. It is never
;; too low, and seldom too high.
(func $guess_limb (param $dividend i32) (param $divisor i32) (result i64)
  (local $guess i64) (local $rest i64)
  (local.set $guess (i64.div_u (i64.load offset=4 (local.get $dividend)) (i64.load32_u offset=4 (local.get $divisor))))
  (if (i64.gt_u (local.get $guess) (global.get $LARGEST_LIMB)) (then (local.set $guess (global.get $LARGEST_LIMB))))
  (local.set $rest
    (i64.sub (i64.load offset=4 (local.get $dividend)) (i64.mul (local.get $guess) (i64.load32_u offset=4 (local.get $divisor)))))
  (i64.sub (local.get $guess) (i64.extend_i32_u (i32.and
    (i64.le_u (local.get $rest) (global.get $LARGEST_LIMB))
    (i64.gt_u (i64.mul (local.get $guess) (i64.load32_u (local.get $divisor)))
              (i64.or (i64.shl (local.get $rest) (global.get $LIMB_BITS)) (i64.load32_u (local.get $dividend))))))))

;; Long division, by Knuth's algorithm D, and with many limbs by Burnikel and Ziegler's recursion. The divisor has
;; `size` bytes, at least two limbs, and its top bit is set. `rest` has `count` bytes more, and ends as the remainder.
;; The quotient must fit in `count` bytes. With many limbs, the scratch needs six times the divisor's size.
(func $divide_limbs
  (param $quotient i32) (param $count i32) (param $rest i32) (param $divisor i32) (param $size i32) (param $scratch i32)
  (local $part i32) (local $low i32) (local $top i32) (local $guess i64)
  ;; A long quotient is found in parts, from the top: two halves, or else a limb at a time.
  (local.set $part (local.get $count))
  (if (i32.ge_u (local.get $count) (local.get $size))
    (then (local.set $part (i32.and (i32.shr_u (i32.add (local.get $count) (global.get $LIMB)) (i32.const 1)) (i32.const -4)))))
  (if (i32.lt_u (call $min (local.get $count) (local.get $size)) (global.get $MANY_LIMB_BYTES))
    (then (local.set $part (global.get $LIMB))))
  (if (i32.lt_u (local.get $part) (local.get $count)) (then
    (loop $parts
      (local.set $part (call $min (local.get $part) (local.get $count)))
      (local.set $count (i32.sub (local.get $count) (local.get $part)))
      (call $divide_limbs (i32.add (local.get $quotient) (local.get $count)) (local.get $part)
        (i32.add (local.get $rest) (local.get $count)) (local.get $divisor) (local.get $size) (local.get $scratch))
      (br_if $parts (local.get $count)))
    (return)))

  ;; Guess the quotient from the top limbs, and take that many divisors away. `top` is the rest's extra limb.
  (local.set $low (i32.sub (local.get $size) (local.get $count)))
  (if (i32.eq (local.get $count) (global.get $LIMB))
    (then
      (local.set $low (i32.sub (local.get $low) (global.get $LIMB)))
      (local.set $guess
        (call $guess_limb (i32.add (local.get $rest) (local.get $low)) (i32.add (local.get $divisor) (local.get $low))))
      (i64.store32 (local.get $quotient) (local.get $guess))
      (local.set $top (i32.sub (i32.load (i32.add (local.get $rest) (local.get $size)))
        (call $subtract_multiple (local.get $rest) (local.get $divisor) (local.get $size) (local.get $guess)))))
    (else
      (local.set $part (i32.add (local.get $rest) (local.get $low)))
      (if (call $compare_limbs
            (i32.add (local.get $rest) (local.get $size)) (i32.add (local.get $divisor) (local.get $low)) (local.get $count))
        (then (call $divide_limbs (local.get $quotient) (local.get $count)
          (local.get $part) (i32.add (local.get $divisor) (local.get $low)) (local.get $count) (local.get $scratch)))
        (else
          (memory.fill (local.get $quotient) (i32.const 0xFF) (local.get $count))
          (local.set $top (call $add_limbs (local.get $part) (local.get $part) (local.get $count)
            (i64.const 1) (i32.add (local.get $divisor) (local.get $low)) (local.get $count)))))
      (call $multiply_limbs (local.get $scratch) (local.get $quotient) (local.get $count) (local.get $divisor) (local.get $low)
        (i32.add (local.get $scratch) (local.get $size)))
      (local.set $top (i32.add (local.get $top) (call $add_limbs
        (local.get $rest) (local.get $rest) (local.get $size) (i64.const -1) (local.get $scratch) (local.get $size))))))

  ;; If the guess was too high, the rest is now negative.
  (loop $add_back
    (if (local.get $top) (then
      (i32.store (global.get $OPERAND) (i32.const 1))
      (drop (call $add_limbs
        (local.get $quotient) (local.get $quotient) (local.get $count) (i64.const -1) (global.get $OPERAND) (global.get $LIMB)))
      (local.set $top (i32.add (local.get $top) (call $add_limbs
        (local.get $rest) (local.get $rest) (local.get $size) (i64.const 1) (local.get $divisor) (local.get $size))))
      (br $add_back)))))

;; -1, 0 or 1, as a is below, at or above b, which has the same size.
(func $compare_limbs (param $a i32) (param $b i32) (param $at i32) (result i32)
  (local $x i32) (local $y i32)
  (loop $more
    (local.set $at (i32.sub (local.get $at) (global.get $LIMB)))
    (local.set $x (i32.load (i32.add (local.get $a) (local.get $at))))
    (local.set $y (i32.load (i32.add (local.get $b) (local.get $at))))
    (br_if $more (select (local.get $at) (i32.const 0) (i32.eq (local.get $x) (local.get $y)))))
  (i32.sub (i32.gt_u (local.get $x) (local.get $y)) (i32.lt_u (local.get $x) (local.get $y))))

;; The same for any sizes, but by any amount.
(func $compare_magnitudes (param $a i32) (param $a_size i32) (param $b i32) (param $b_size i32) (result i32)
  (if (result i32) (i32.eq (local.get $a_size) (local.get $b_size))
    (then (call $compare_limbs (local.get $a) (local.get $b) (local.get $a_size)))
    (else (i32.sub (local.get $a_size) (local.get $b_size)))))

;; The bytes of an integer's limbs, or 0 if it is no integer. A literal's magnitude is a list, and counts as none:
;; the library turns it into limbs.
(func $limb_bytes (param $n i32) (result i32)
  (if (i32.and (local.get $n) (i32.const 1)) (then (return (global.get $LIMB))))
  (if (i32.ne (i32.load offset=8 (local.get $n)) (global.get $BIGNUM)) (then (return (i32.const 0))))
  (if (result i32) (call $is_tagged (i32.load (local.get $n)) (global.get $BYTE_ARRAY))
    (then (call $array_bytes (i32.load (local.get $n))))
    (else (i32.const 0))))

;; Gives an integer's limbs, and its sign as 1 or -1. A fixnum, even zero, has one limb, which goes in `spare`.
(func $integer_parts (param $n i32) (param $spare i32) (result i32 i32)
  (local $sign i32)
  (if (i32.eqz (i32.and (local.get $n) (i32.const 1))) (then
    (return (call $array_data (i32.load (local.get $n))) (i32.shr_s (i32.load offset=4 (local.get $n)) (i32.const 1)))))
  (local.set $sign (i32.or (i32.shr_s (local.get $n) (i32.const 31)) (i32.const 1)))
  (i32.store (local.get $spare) (i32.mul (i32.shr_s (local.get $n) (i32.const 1)) (local.get $sign)))
  (local.get $spare)
  (local.get $sign))

;; A result is worked out where the next block's elements will be, with its scratch after it.
(func $next_limbs (result i32) (i32.add (i32.add (global.get $blocks) (global.get $blocks_end)) (global.get $BLOCK_HEAD)))

;; The limbs are at $next_limbs, and may have zeros at the top.
(func $make_integer (param $size i32) (param $sign i32) (result i32)
  (local $limbs i32)
  (local.set $limbs (call $next_limbs))
  (loop $trim
    (if (i32.gt_u (local.get $size) (global.get $LIMB)) (then
      (if (i32.eqz (call $top_limb (local.get $limbs) (local.get $size))) (then
        (local.set $size (i32.sub (local.get $size) (global.get $LIMB)))
        (br $trim))))))
  (if (i32.and (i32.eq (local.get $size) (global.get $LIMB)) (i32.lt_u (i32.load (local.get $limbs))
        (i32.add (i32.shr_u (global.get $FIXNUM_LIMIT) (i32.const 1)) (i32.lt_s (local.get $sign) (i32.const 0)))))
    (then (return (call $fixnum (i32.mul (i32.load (local.get $limbs)) (local.get $sign))))))
  (call $rib (call $make_array (global.get $BYTE_ARRAY) (local.get $size)) (call $fixnum (local.get $sign)) (global.get $BIGNUM)))

(func $add_integers
  (param $a i32) (param $a_size i32) (param $a_sign i32) (param $b i32) (param $b_size i32) (param $b_sign i32) (result i32)
  (if (i32.lt_s (call $compare_magnitudes (local.get $a) (local.get $a_size) (local.get $b) (local.get $b_size)) (i32.const 0))
    (then (return (call $add_integers
      (local.get $b) (local.get $b_size) (local.get $b_sign) (local.get $a) (local.get $a_size) (local.get $a_sign)))))
  (i32.store (i32.add (call $next_limbs) (local.get $a_size))
    (call $add_limbs (call $next_limbs) (local.get $a) (local.get $a_size)
      (i64.extend_i32_s (i32.mul (local.get $a_sign) (local.get $b_sign))) (local.get $b) (local.get $b_size)))
  (call $make_integer (i32.add (local.get $a_size) (global.get $LIMB)) (local.get $a_sign)))

;; Scheme shifts by multiplying and dividing. With the low zeros left out, that takes linear time. This gives their
;; bytes, and copies as many from `source` to `result`.
(func $skip_low_zeros (param $n i32) (param $size i32) (param $result i32) (param $source i32) (result i32)
  (local $at i32)
  (loop $more
    (if (i32.and (i32.eqz (i32.load (i32.add (local.get $n) (local.get $at))))
                 (i32.lt_u (i32.add (local.get $at) (global.get $LIMB)) (local.get $size)))
      (then
        (i32.store (i32.add (local.get $result) (local.get $at)) (i32.load (i32.add (local.get $source) (local.get $at))))
        (local.set $at (i32.add (local.get $at) (global.get $LIMB)))
        (br $more))))
  (local.get $at))

;; Gives the size of the product.
(func $multiply_magnitudes (param $a i32) (param $a_size i32) (param $b i32) (param $b_size i32) (result i32)
  (local $product i32) (local $a_zeros i32) (local $b_zeros i32) (local $size i32)
  (local.set $size (i32.add (local.get $a_size) (local.get $b_size)))
  (local.set $product (call $next_limbs))
  (local.set $a_zeros (call $skip_low_zeros (local.get $a) (local.get $a_size) (local.get $product) (local.get $a)))
  (local.set $b_zeros (call $skip_low_zeros
    (local.get $b) (local.get $b_size) (i32.add (local.get $product) (local.get $a_zeros)) (local.get $b)))
  (call $multiply_limbs (i32.add (local.get $product) (i32.add (local.get $a_zeros) (local.get $b_zeros)))
    (i32.add (local.get $a) (local.get $a_zeros)) (i32.sub (local.get $a_size) (local.get $a_zeros))
    (i32.add (local.get $b) (local.get $b_zeros)) (i32.sub (local.get $b_size) (local.get $b_zeros))
    (i32.add (local.get $product) (local.get $size)))
  (local.get $size))

;; Gives the size of the quotient or the remainder. a is at least as long as b.
(func $divide_magnitudes
  (param $wants_quotient i32) (param $a i32) (param $a_size i32) (param $b i32) (param $b_size i32) (result i32)
  (local $count i32) (local $quotient i32) (local $rest i32) (local $divisor i32) (local $zeros i32) (local $shift i64)
  ;; Whichever of the two is wanted comes first.
  (local.set $count (i32.add (i32.sub (local.get $a_size) (local.get $b_size)) (global.get $LIMB)))
  (local.set $quotient (local.tee $rest (call $next_limbs)))
  (local.set $divisor (i32.add (i32.add (local.get $rest) (local.get $count)) (i32.add (local.get $a_size) (global.get $LIMB))))
  (if (local.get $wants_quotient)
    (then (local.set $rest (i32.add (local.get $quotient) (local.get $count))))
    (else (local.set $quotient (i32.sub (local.get $divisor) (local.get $count)))))
  (select (local.get $count) (local.get $b_size) (local.get $wants_quotient))

  (local.set $zeros (call $skip_low_zeros (local.get $b) (local.get $b_size) (local.get $rest) (local.get $a)))
  (local.set $rest (i32.add (local.get $rest) (local.get $zeros)))
  (local.set $a (i32.add (local.get $a) (local.get $zeros)))
  (local.set $b (i32.add (local.get $b) (local.get $zeros)))
  (local.set $b_size (i32.sub (local.get $b_size) (local.get $zeros)))
  (if (i32.eq (local.get $b_size) (global.get $LIMB))
    (then (i32.store (local.get $rest)
      (call $divide_by_limb (local.get $quotient) (local.get $a) (local.get $count) (i64.load32_u (local.get $b)))))
    (else
      ;; Both are shifted until the divisor's top bit is set, and the remainder is shifted back.
      (local.set $shift (i64.extend_i32_u (i32.clz (call $top_limb (local.get $b) (local.get $b_size)))))
      (call $multiply_by_limb (local.get $rest) (local.get $a) (i32.sub (local.get $a_size) (local.get $zeros))
        (i64.shl (i64.const 1) (local.get $shift)))
      (call $multiply_by_limb (local.get $divisor) (local.get $b) (local.get $b_size) (i64.shl (i64.const 1) (local.get $shift)))
      (call $divide_limbs (local.get $quotient) (local.get $count) (local.get $rest) (local.get $divisor) (local.get $b_size)
        (i32.add (local.get $divisor) (local.get $b_size)))
      (i32.store (i32.add (local.get $rest) (local.get $b_size)) (i32.const 0))
      (loop $shift_back
        (i64.store32 (local.get $rest) (i64.shr_u (i64.load (local.get $rest)) (local.get $shift)))
        (local.set $rest (i32.add (local.get $rest) (global.get $LIMB)))
        (br_if $shift_back (local.tee $b_size (i32.sub (local.get $b_size) (global.get $LIMB))))))))

;; Does generic arithmetic or a comparison on two integers. Gives 0 if they are none, or if the divisor is zero.
(func $integer_operation (param $operation i32) (result i32)
  (local $a i32) (local $a_size i32) (local $a_sign i32) (local $b i32) (local $b_size i32) (local $b_sign i32)
  (local $size i32) (local $x i32)
  (local.set $b_size (call $limb_bytes (local.tee $x (i32.load (global.get $stack)))))
  (local.set $a_size (call $limb_bytes (i32.load (i32.load offset=4 (global.get $stack)))))
  (if (i32.or (i32.eqz (local.get $a_size)) (i32.eqz (local.get $b_size))) (then (return (i32.const 0))))
  (if (i32.lt_u (local.get $operation) (global.get $EQUAL)) (then
    (if (i32.and (i32.ge_u (local.get $operation) (global.get $QUOTIENT)) (i32.eq (local.get $x) (global.get $ZERO)))
      (then (return (i32.const 0))))
    (local.set $size (i32.add (i32.add (local.get $a_size) (local.get $b_size)) (global.get $LIMB)))
    (if (i32.gt_u (local.get $size) (global.get $MOST_LIMB_BYTES)) (then (call $out_of_memory) (return (i32.const 1))))
    (if (i32.ge_u (local.get $operation) (global.get $MULTIPLY)) (then
      (local.set $size (i32.mul (local.get $size) (select (i32.const 2) (i32.const 7)
        (i32.lt_u (call $min (local.get $a_size) (local.get $b_size)) (global.get $MANY_LIMB_BYTES)))))))
    (if (i32.eqz (call $make_block_room (local.get $size))) (then (return (i32.const 1))))))

  (local.set $b (local.set $b_sign (call $integer_parts (call $pop) (global.get $OPERAND))))
  (local.set $a (local.set $a_sign
    (call $integer_parts (local.tee $x (call $pop)) (i32.add (global.get $OPERAND) (global.get $LIMB)))))
  (global.set $pc (i32.load offset=8 (global.get $pc)))

  (if (i32.ge_u (local.get $operation) (global.get $EQUAL)) (then
    (local.set $x (local.get $a_sign))
    (if (i32.eq (local.get $a_sign) (local.get $b_sign)) (then
      (local.set $x (i32.mul (local.get $x)
        (call $compare_magnitudes (local.get $a) (local.get $a_size) (local.get $b) (local.get $b_size))))))
    (i32.shr_u (global.get $ORDERS) (i32.shl (i32.sub (local.get $operation) (global.get $EQUAL)) (i32.const 1)))
    (i32.shl (i32.const 1) (i32.add (i32.ge_s (local.get $x) (i32.const 0)) (i32.gt_s (local.get $x) (i32.const 0))))
    (call $push (call $boolean (i32.and)))
    (return (i32.const 1))))

  (if (i32.eq (local.get $operation) (global.get $SUBTRACT)) (then (local.set $b_sign (i32.sub (i32.const 0) (local.get $b_sign)))))
  (if (i32.eq (local.get $operation) (global.get $REMAINDER)) (then (local.set $b_sign (i32.const 1))))
  (call $push (block $result (result i32)
    (if (i32.lt_u (local.get $operation) (global.get $MULTIPLY)) (then
      (br $result (call $add_integers
        (local.get $a) (local.get $a_size) (local.get $a_sign) (local.get $b) (local.get $b_size) (local.get $b_sign)))))
    (if (result i32) (i32.eq (local.get $operation) (global.get $MULTIPLY))
      (then (call $multiply_magnitudes (local.get $a) (local.get $a_size) (local.get $b) (local.get $b_size)))
      (else
        (if (i32.lt_u (local.get $a_size) (local.get $b_size)) (then
          (br $result (select (global.get $ZERO) (local.get $x) (i32.eq (local.get $operation) (global.get $QUOTIENT))))))
        (call $divide_magnitudes (i32.eq (local.get $operation) (global.get $QUOTIENT))
          (local.get $a) (local.get $a_size) (local.get $b) (local.get $b_size))))
    (call $make_integer (i32.mul (local.get $a_sign) (local.get $b_sign)))))
  (i32.const 1))

;; )@@
;; @@(feature flonum-ribs
;; ---- Flonums --------------------------------------------------------------------------------------------
;;
;; A flonum is [sign and exponent, [high half of the fraction, low half, 0], FLONUM], of 12, 26 and 26 bits.

(global $FLONUM i32 (i32.const 63))
(global $HALF_FRACTION_MASK i32 (i32.const 0x3FF_FFFF))

(func $pop_flonum (result f64)
  (local $flonum i32) (local $fraction i32)
  (local.set $fraction (i32.load offset=4 (local.tee $flonum (call $pop))))
  (i64.shl (i64.shr_u (i64.load32_u (local.get $flonum)) (i64.const 1)) (i64.const 52))
  (i64.or (i64.shl (i64.shr_u (i64.load32_u (local.get $fraction)) (i64.const 1)) (i64.const 26)))
  (i64.or (i64.shr_u (i64.load32_u offset=4 (local.get $fraction)) (i64.const 1)))
  (f64.reinterpret_i64))

;; Gives two arguments in their order.
(func $pop_flonums (result f64 f64)
  (local $last f64)
  (local.set $last (call $pop_flonum))
  (call $pop_flonum)
  (local.get $last))

(func $push_flonum (param $number f64)
  (local $bits i64)
  (local.set $bits (i64.reinterpret_f64 (local.get $number)))
  (call $push (call $rib
    (call $fixnum (i32.wrap_i64 (i64.shr_u (local.get $bits) (i64.const 52))))
    (call $cons
      (call $fixnum (i32.and (i32.wrap_i64 (i64.shr_u (local.get $bits) (i64.const 26))) (global.get $HALF_FRACTION_MASK)))
      (call $fixnum (i32.and (i32.wrap_i64 (local.get $bits)) (global.get $HALF_FRACTION_MASK))))
    (global.get $FLONUM))))
;; )@@

;; @@(location decl)@@

;; ---- Primitives -----------------------------------------------------------------------------------------
;;
;; A primitive either gives the operation with which $run does it, or pops its arguments and pushes its result.

(global $DONE i32 (i32.const 0))
(global $HAS_JUMPED i32 (i32.const 2))
(global $MUST_WAIT i32 (i32.const 4))

(func $primitive (param $number i32) (result i32)
  (local $x i32) (local $y i32) (local $z i32)
  block
  ;; @@(primitives (gen "  end (i32.eq (local.get $number) (i32.const " index ")) if\n" body)
  end (i32.eq (local.get $number) (i32.const 0)) if ;; @@(primitive (##rib a b c)
    (return (global.get $MAKE_RIB)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 1)) if ;; @@(primitive (##id x)
    (return (global.get $ID)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 2)) if ;; @@(primitive (##arg1 x y)
    (return (global.get $DROP)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 3)) if ;; @@(primitive (##arg2 x y)
    (return (global.get $KEEP_LAST)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 4)) if ;; @@(primitive (##close procedure)
    (return (global.get $CLOSE)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 5)) if ;; @@(primitive (##rib? x)
    (return (global.get $IS_RIB)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 6)) if ;; @@(primitive (##field0 x)
    (return (global.get $FIELD0)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 7)) if ;; @@(primitive (##field1 x)
    (return (global.get $FIELD1)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 8)) if ;; @@(primitive (##field2 x)
    (return (global.get $FIELD2)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 9)) if ;; @@(primitive (##field0-set! x y)
    (return (global.get $SET_FIELD0)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 10)) if ;; @@(primitive (##field1-set! x y)
    (return (global.get $SET_FIELD1)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 11)) if ;; @@(primitive (##field2-set! x y)
    (return (global.get $SET_FIELD2)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 12)) if ;; @@(primitive (##eqv? x y)
    (return (global.get $EQV)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 13)) if ;; @@(primitive (##< x y)
    (return (global.get $RAW_LESS)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 14)) if ;; @@(primitive (##+ x y)
    (return (global.get $RAW_ADD)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 15)) if ;; @@(primitive (##- x y)
    (return (global.get $RAW_SUBTRACT)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 16)) if ;; @@(primitive (##* x y)
    (return (global.get $RAW_MULTIPLY)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 17)) if ;; @@(primitive (##quotient x y)
    (return (global.get $RAW_QUOTIENT)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 18)) if ;; @@(primitive (##getchar) (use input)
    (return (call $push_input (global.get $STANDARD_INPUT) (call $fixnum (global.get $END_OF_FILE)))) ;; )@@
  end (i32.eq (local.get $number) (i32.const 19)) if ;; @@(primitive (##putchar code) (use output)
    (drop (call $write_byte (call $integer (i32.load (global.get $stack))) (global.get $STANDARD_OUTPUT))) ;; )@@
  end (i32.eq (local.get $number) (i32.const 20)) if ;; @@(primitive (##exit status)
    (call $exit (call $pop_integer)) ;; )@@

  end (i32.eq (local.get $number) (i32.const 21)) if ;; @@(primitive (##apply procedure list)
    (return (call $apply_to_list)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 22)) if ;; @@(primitive (##stdin-fd)
    (call $push_integer (global.get $STANDARD_INPUT)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 23)) if ;; @@(primitive (##stdout-fd)
    (call $push_integer (global.get $STANDARD_OUTPUT)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 24)) if ;; @@(primitive (##stderr-fd)
    (call $push_integer (global.get $STANDARD_ERROR)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 25)) if ;; @@(primitive (##get-fd-input-file name) (use open)
    (call $push (call $open_file (call $pop) (i32.const 0) (global.get $MAY_READ))) ;; )@@
  end (i32.eq (local.get $number) (i32.const 26)) if ;; @@(primitive (##get-fd-output-file name) (use open)
    (call $push (call $open_file (call $pop) (global.get $CREATE_AND_EMPTY) (global.get $MAY_WRITE))) ;; )@@
  end (i32.eq (local.get $number) (i32.const 27)) if ;; @@(primitive (##read-char-fd file) (use input)
    (return (call $push_input (call $pop_integer) (global.get $NIL))) ;; )@@
  end (i32.eq (local.get $number) (i32.const 28)) if ;; @@(primitive (##write-char-fd code file) (use output)
    (local.set $y (call $pop_integer))
    (call $push (call $boolean (call $write_byte (call $pop_integer) (local.get $y)))) ;; )@@
  end (i32.eq (local.get $number) (i32.const 29)) if ;; @@(primitive (##close-input-fd file) (use close)
    (call $push (call $close_file (call $pop_integer))) ;; )@@
  end (i32.eq (local.get $number) (i32.const 30)) if ;; @@(primitive (##close-output-fd file) (use close)
    (call $push (call $close_file (call $pop_integer))) ;; )@@
  end (i32.eq (local.get $number) (i32.const 31)) if ;; @@(primitive (%flush-fd file)
    (call $flush)
    (call $push (call $boolean (call $flush_file (call $pop_integer)))) ;; @@(feature file-buffers)@@
    ;; )@@
  end (i32.eq (local.get $number) (i32.const 32)) if ;; @@(primitive (%delete-file name) (use paths)
    (call $push (call $boolean (i32.eqz (call $path_unlink_file (call $resolve (call $pop)))))) ;; )@@
  end (i32.eq (local.get $number) (i32.const 33)) if ;; @@(primitive (%clock)
    (call $push (call $clock)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 34)) if ;; @@(primitive (%command-line) (use texts)
    (call $push_texts (i32.const 0)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 35)) if ;; @@(primitive (%environment-variables) (use texts)
    (call $push_texts (i32.const 1)) ;; )@@

  end (i32.eq (local.get $number) (i32.const 36)) if ;; @@(primitive (%cons x y)
    (return (global.get $CONS)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 37)) if ;; @@(primitive (%null? x)
    (return (global.get $IS_NULL)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 38)) if ;; @@(primitive (%not x)
    (return (global.get $NOT)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 39)) if ;; @@(primitive (%fixnum? x)
    (return (global.get $IS_FIXNUM)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 40)) if ;; @@(primitive (%pair? x)
    (return (global.get $IS_PAIR)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 41)) if ;; @@(primitive (%tagged? x tag)
    (return (global.get $IS_TAGGED)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 42)) if ;; @@(primitive (%car x) (use checked %car/slow)
    (return (global.get $CAR)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 43)) if ;; @@(primitive (%cdr x) (use checked %cdr/slow)
    (return (global.get $CDR)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 44)) if ;; @@(primitive (%set-car! x y) (use store %set-car!/slow)
    (return (global.get $SET_CAR)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 45)) if ;; @@(primitive (%set-cdr! x y) (use store %set-cdr!/slow)
    (return (global.get $SET_CDR)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 46)) if ;; @@(primitive (%+ x y) (use checked %+/slow)
    (return (global.get $ADD)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 47)) if ;; @@(primitive (%- x y) (use checked %-/slow)
    (return (global.get $SUBTRACT)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 48)) if ;; @@(primitive (%* x y) (use checked %*/slow)
    (return (global.get $MULTIPLY)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 49)) if ;; @@(primitive (%quotient x y) (use checked %quotient/slow)
    (return (global.get $QUOTIENT)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 50)) if ;; @@(primitive (%remainder x y) (use checked %remainder/slow)
    (return (global.get $REMAINDER)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 51)) if ;; @@(primitive (%= x y) (use checked %=/slow)
    (return (global.get $EQUAL)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 52)) if ;; @@(primitive (%< x y) (use checked %</slow)
    (return (global.get $LESS)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 53)) if ;; @@(primitive (%> x y) (use checked %>/slow)
    (return (global.get $GREATER)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 54)) if ;; @@(primitive (%<= x y) (use checked %<=/slow)
    (return (global.get $AT_MOST)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 55)) if ;; @@(primitive (%>= x y) (use checked %>=/slow)
    (return (global.get $AT_LEAST)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 56)) if ;; @@(primitive (%vector-ref v i) (use indexing %vector-ref/slow)
    (return (global.get $VECTOR_REF)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 57)) if ;; @@(primitive (%string-code s i) (use indexing %string-code/slow)
    (return (global.get $STRING_REF)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 58)) if ;; @@(primitive (%vector-set! v i x) (use indexing store %vector-set!/slow)
    (return (global.get $VECTOR_SET)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 59)) if ;; @@(primitive (%string-code-set! s i x) (use indexing store %string-code-set!/slow)
    (return (global.get $STRING_SET)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 60)) if ;; @@(primitive (%file-exists? name) (use paths)
    (local.set $x (local.set $y (local.set $z (call $resolve (call $pop)))))
    (call $push (call $boolean (i32.eqz (call $path_filestat_get
      (local.get $x) (global.get $FOLLOW_LINKS) (local.get $y) (local.get $z) (global.get $RESULT))))) ;; )@@

  end (i32.eq (local.get $number) (i32.const 61)) if ;; @@(primitive (%fl+ x y) (use flonum-ribs)
    (call $push_flonum (f64.add (call $pop_flonums))) ;; )@@
  end (i32.eq (local.get $number) (i32.const 62)) if ;; @@(primitive (%fl- x y) (use flonum-ribs)
    (call $push_flonum (f64.sub (call $pop_flonums))) ;; )@@
  end (i32.eq (local.get $number) (i32.const 63)) if ;; @@(primitive (%fl* x y) (use flonum-ribs)
    (call $push_flonum (f64.mul (call $pop_flonums))) ;; )@@
  end (i32.eq (local.get $number) (i32.const 64)) if ;; @@(primitive (%fl/ x y) (use flonum-ribs)
    (call $push_flonum (f64.div (call $pop_flonums))) ;; )@@
  end (i32.eq (local.get $number) (i32.const 65)) if ;; @@(primitive (%fl< x y) (use flonum-ribs)
    (call $push (call $boolean (f64.lt (call $pop_flonums)))) ;; )@@
  end (i32.eq (local.get $number) (i32.const 66)) if ;; @@(primitive (%fl= x y) (use flonum-ribs)
    (call $push (call $boolean (f64.eq (call $pop_flonums)))) ;; )@@
  end (i32.eq (local.get $number) (i32.const 67)) if ;; @@(primitive (%fixnum->flonum n) (use flonum-ribs)
    (call $push_flonum (f64.convert_i32_s (call $pop_integer))) ;; )@@
  end (i32.eq (local.get $number) (i32.const 68)) if ;; @@(primitive (%flonum->fixnum x) (use flonum-ribs)
    (call $push_integer (i32.trunc_sat_f64_s (call $pop_flonum))) ;; )@@
  end (i32.eq (local.get $number) (i32.const 69)) if ;; @@(primitive (%fltruncate x) (use flonum-ribs)
    (call $push_flonum (f64.trunc (call $pop_flonum))) ;; )@@
  end (i32.eq (local.get $number) (i32.const 70)) if ;; @@(primitive (%flsqrt x) (use flonum-ribs)
    (call $push_flonum (f64.sqrt (call $pop_flonum))) ;; )@@

  end (i32.eq (local.get $number) (i32.const 71)) if ;; @@(primitive (%make-array size fill bytes?) (use arrays)
    (local.set $z (call $pop_kind))
    (local.set $y (call $integer (call $slot (i32.const 1))))
    (if (i32.eqz (local.tee $x (call $new_array (local.get $z) (local.get $y)))) (then (return (global.get $HAS_JUMPED))))
    (call $fill_elements (call $array_data (local.get $x)) (local.get $z) (local.get $y) (call $pop))
    (drop (call $pop))
    (call $push (local.get $x)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 72)) if ;; @@(primitive (%list->array list size bytes?) (use arrays)
    (if (i32.eqz (local.tee $x (call $new_array (call $pop_kind) (call $pop_integer)))) (then (return (global.get $HAS_JUMPED))))
    (call $copy_list (local.get $x) (call $pop))
    (call $push (local.get $x)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 73)) if ;; @@(primitive (%array->list array size) (use arrays)
    ;; No heap holds 2^27 ribs, and the bytes of more could wrap round.
    (local.set $y (call $pop_integer))
    (if (i32.eqz (call $make_room (i32.mul (call $min (local.get $y) (i32.const 0x800_0000)) (global.get $RIB_SIZE))))
      (then (call $out_of_memory) (return (global.get $HAS_JUMPED))))
    (call $push (call $array_to_list (call $pop) (local.get $y))) ;; )@@
  end (i32.eq (local.get $number) (i32.const 74)) if ;; @@(primitive (%array? x) (use checked arrays)
    (return (global.get $IS_ARRAY)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 75)) if ;; @@(primitive (%array-ref array index) (use indexing)
    (return (global.get $ARRAY_REF)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 76)) if ;; @@(primitive (%array-set! array index value) (use indexing store)
    (return (global.get $ARRAY_SET)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 77)) if ;; @@(primitive (%array-copy! to from count) (use arrays)
    (local.set $z (call $pop_integer))
    (local.set $y (call $pop))
    (memory.copy (call $element_address (call $slot (i32.const 0))) (call $element_address (local.get $y))
      (call $scale (i32.load offset=8 (i32.load (local.get $y))) (local.get $z))) ;; )@@
  end (i32.eq (local.get $number) (i32.const 78)) if ;; @@(primitive (%array-fill! to count value) (use arrays)
    (local.set $z (call $pop))
    (local.set $y (call $pop_integer))
    (local.set $x (call $slot (i32.const 0)))
    (call $fill_elements
      (call $element_address (local.get $x)) (i32.load offset=8 (i32.load (local.get $x))) (local.get $y) (local.get $z)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 79)) if ;; @@(primitive (%array-mismatch a b count) (use arrays)
    (local.set $z (call $pop_integer))
    (call $push_integer (call $first_mismatch (call $pop) (call $pop) (local.get $z))) ;; )@@
  end (i32.eq (local.get $number) (i32.const 80)) if ;; @@(primitive (%array-hash array size) (use arrays)
    (local.set $y (call $pop_integer))
    (call $push_integer (call $hash_elements (call $pop) (local.get $y))) ;; )@@
  end (i32.eq (local.get $number) (i32.const 81)) if ;; @@(primitive (%identity-hash object)
    (if (i32.eqz (global.get $identity_room))
      (then (if (i32.eqz (call $renew_identities)) (then (return (global.get $HAS_JUMPED))))))
    (call $push_integer (call $identity_hash (call $pop))) ;; )@@
  end (i32.eq (local.get $number) (i32.const 82)) if ;; @@(primitive (%bignum-bits n) (use checked limbs)
    (local.set $y (call $array_bytes (local.tee $x (i32.load (call $pop)))))
    (call $push_integer (i32.sub (i32.shl (local.get $y) (i32.const 3))
      (i32.clz (call $top_limb (call $array_data (local.get $x)) (local.get $y))))) ;; )@@
  end (i32.eq (local.get $number) (i32.const 83)) if ;; @@(primitive (%fixnum-and x y) (use checked)
    (return (global.get $BIT_AND)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 84)) if ;; @@(primitive (%fixnum-ior x y) (use checked)
    (return (global.get $BIT_IOR)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 85)) if ;; @@(primitive (%fixnum-xor x y) (use checked)
    (return (global.get $BIT_XOR)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 86)) if ;; @@(primitive (%sleep milliseconds)
    (call $push (call $pop)) (global.set $wants_nap (i32.const 1)) ;; )@@
  end (i32.eq (local.get $number) (i32.const 87)) if ;; @@(primitive (%decimal-string n bytes?) (use arrays)
    ;; The digits wait on the stack as a list, where a collection finds them. $z counts them.
    (local.set $x (call $pop_kind))
    (local.set $y (call $pop_integer))
    (call $push (global.get $NIL))
    (loop $digit
      (i32.store (global.get $stack)
        (call $cons (call $fixnum (i32.add (i32.rem_u (local.get $y) (i32.const 10)) (i32.const 48))) (i32.load (global.get $stack))))
      (local.set $z (i32.add (local.get $z) (i32.const 1)))
      (br_if $digit (local.tee $y (i32.div_u (local.get $y) (i32.const 10)))))
    (if (i32.eqz (local.tee $x (call $new_array (local.get $x) (local.get $z)))) (then (return (global.get $HAS_JUMPED))))
    (call $copy_list (local.get $x) (call $pop))
    (call $push (call $rib (local.get $x) (call $fixnum (local.get $z)) (global.get $STRING))) ;; )@@
  ;; )@@
  end
  (global.get $DONE))

;; ---- The fast interpreter -------------------------------------------------------------------------------

(global $FIXNUM_LIMIT i32 (i32.const 0x4000_0000))  ;; a fixnum's word is at least minus this, and below it
(global $FEW_ARGUMENTS i32 (i32.const 8))           ;; a call with this many fits in the slack
(global $BLOCK_HEAD i32 (i32.const 8))              ;; the bytes of a block that come before its elements
(global $ON_STRING i32 (i32.const 2))               ;; the bit that tells a vector's operations from a string's

;; Runs until the heap is used up to `end`, and then gives 0, or until the instruction at pc is for $step.
;;
;; Most values are used by the very next instruction. So the top of the stack gets no cell until it is covered: it
;; is in `top`, unless that is 0.
(func $run (param $end i32) (result i32)
  (local $top i32) (local $stack i32) (local $pc i32) (local $free i32)
  (local $at i32) (local $x i32) (local $y i32) (local $cell i32) (local $count i32) (local $wide i64)
  (local $a f64) (local $b f64) ;; @@(feature flonum-ribs)@@
  (local.set $stack (global.get $stack))
  (local.set $pc (global.get $pc))
  (local.set $free (global.get $free))

  block $stop
  loop $fetch
    (br_if $stop (i32.gt_u (local.get $free) (local.get $end)))
    (local.set $pc (i32.load offset=8 (local.tee $at (local.get $pc))))

    ;; A branch to a block goes to its `end`, so the blocks open here in the opposite order of their code.
    block $hand_over block $false block $true block $pop block $tag_x block $stored
    block $set_element block $get_element ;; @@(feature indexing)@@
    block $in_sequence block $string_set block $vector_set block $string_ref block $vector_ref
    block $not_fixnums ;; @@(feature checked)@@
    block $at_least block $at_most block $greater block $less_constant block $less block $equal_constant block $equal
    block $remainder block $quotient block $multiply block $subtract_constant block $subtract block $add_constant
    block $add block $set_cdr block $set_car block $cdr block $car block $is_tagged block $raw_quotient
    block $raw_multiply block $raw_subtract block $raw_add block $raw_less block $eqv_constant block $eqv
    block $set_field2 block $set_field1 block $set_field0 block $keep_last block $is_pair block $is_fixnum block $not
    block $is_null block $field2 block $field1 block $field0 block $is_rib block $made block $cons block $close
    block $make_rib block $id block $branch block $drop block $store block $return block $return_slot block $get_slot
    block $push_x block $push block $get_global block $enter block $call_known block $call_counted
    block $bit_xor block $bit_ior block $bit_and block $array_set block $array_ref block $is_array ;; @@(feature checked)@@
    (br_table
      $hand_over $hand_over $hand_over $hand_over $hand_over $hand_over
      $call_counted $call_known $push $get_global $get_slot $return_slot $drop
      $add_constant $subtract_constant $equal_constant $less_constant $eqv_constant
      $return $store $branch $id $close $is_rib $field0 $field1 $field2 $is_null $not $is_fixnum $is_pair $keep_last
      $set_field0 $set_field1 $set_field2 $eqv $raw_less $raw_add $raw_subtract $raw_multiply $raw_quotient $cons
      $is_tagged $make_rib
      $car $cdr $set_car $set_cdr $add $subtract $multiply $quotient $remainder $equal $less $greater $at_most
      $at_least $vector_ref $string_ref $vector_set $string_set
      $is_array $array_ref $array_set $bit_and $bit_ior $bit_xor ;; @@(feature checked)@@
      $hand_over (i32.shr_u (i32.load (local.get $at)) (i32.const 1)))

  ;; @@(feature checked
  end $is_array
    ;; @@(feature %array?
    (br_if $hand_over (i32.eqz (local.get $top)))
    (br_if $false (i32.and (local.get $top) (i32.const 1)))
    (br_if $true (i32.eq (i32.load offset=8 (local.get $top)) (global.get $BYTE_ARRAY)))
    (br_if $true (i32.eq (i32.load offset=8 (local.get $top)) (global.get $VALUE_ARRAY)))
    (br $false) ;; )@@
  end $array_ref
    ;; @@(feature %array-ref
    (br_if $hand_over (i32.eqz (local.get $top)))
    (local.set $x (i32.load (local.get $stack)))
    (local.set $y (local.get $top))
    (br $get_element) ;; )@@
  end $array_set
    ;; @@(feature %array-set!
    (br_if $hand_over (i32.eqz (local.get $top)))
    (local.set $x (i32.load (i32.load offset=4 (local.get $stack))))
    (local.set $y (i32.load (local.get $stack)))
    (br $set_element) ;; )@@
  end $bit_and
    ;; @@(feature %fixnum-and
    (br_if $hand_over (i32.eqz (local.get $top)))
    (local.set $top (i32.and (i32.load (local.get $stack)) (local.get $top)))
    (br $pop) ;; )@@
  end $bit_ior
    ;; @@(feature %fixnum-ior
    (br_if $hand_over (i32.eqz (local.get $top)))
    (local.set $top (i32.or (i32.load (local.get $stack)) (local.get $top)))
    (br $pop) ;; )@@
  end $bit_xor
    ;; @@(feature %fixnum-xor
    (br_if $hand_over (i32.eqz (local.get $top)))
    (local.set $top (i32.xor (i32.xor (i32.load (local.get $stack)) (local.get $top)) (i32.const 1)))
    (br $pop) ;; )@@

  ;; )@@
  end $call_counted
    ;; Only with the right count, which is on top, of a procedure that has no rest parameter.
    (br_if $hand_over (i32.eqz (local.get $top)))
    (if (i32.and (local.tee $cell (i32.load offset=4 (local.get $at))) (i32.const 1)) (then
      (local.set $count (local.get $cell))
      (local.set $cell (local.get $stack))
      (loop $walk
        (if (i32.gt_s (local.tee $count (i32.sub (local.get $count) (i32.const 2))) (global.get $ZERO)) (then
          (local.set $cell (i32.load offset=4 (local.get $cell)))
          (br $walk))))))
    (br_if $hand_over (i32.and (local.tee $x (i32.load (local.get $cell))) (i32.const 1)))
    (br_if $hand_over (i32.ne (i32.load offset=8 (local.get $x)) (global.get $PROCEDURE)))
    (br_if $hand_over (i32.and (local.tee $cell (i32.load (local.get $x))) (i32.const 1)))
    (br_if $hand_over
      (i32.ne (i32.load (local.get $cell)) (i32.sub (i32.shl (local.get $top) (i32.const 1)) (i32.const 1))))
    (br_if $hand_over
      (i32.gt_u (local.tee $count (i32.shr_u (local.get $top) (i32.const 1))) (global.get $FEW_ARGUMENTS)))
    (local.set $top (i32.const 0))
    (br $enter)
  end $call_known
    (local.set $x (i32.load (i32.load offset=4 (local.get $at))))
    (local.set $count (i32.shr_u (i32.load (i32.load (local.get $x))) (i32.const 2)))
    (br_if $hand_over (i32.gt_u (local.get $count) (global.get $FEW_ARGUMENTS)))
  end $enter
    ;; Moves `count` arguments into a new frame for the procedure x. y is the frame, and `cell` its top.
    (local.set $cell (local.tee $y (local.get $free)))
    (i32.store offset=4 (local.get $y) (local.get $x))
    (i32.store offset=4 (local.get $y) (i32.load offset=4 (local.get $x))) ;; @@(feature flat-closure)@@
    (local.set $free (i32.add (local.get $free) (global.get $RIB_SIZE)))
    (if (local.get $top) (then
      (i32.store (local.get $free) (local.get $top))
      (i32.store offset=8 (local.get $free) (global.get $PAIR))
      (if (local.get $count)
        (then
          (i32.store offset=4 (local.tee $cell (local.get $free)) (local.get $y))
          (local.set $count (i32.sub (local.get $count) (i32.const 1))))
        (else
          (i32.store offset=4 (local.get $free) (local.get $stack))
          (local.set $stack (local.get $free))))
      (local.set $free (i32.add (local.get $free) (global.get $RIB_SIZE)))))
    (if (local.get $count) (then
      (loop $move
        (i32.store (local.get $free) (i32.load (local.get $stack)))
        (i32.store offset=4 (local.get $free) (local.get $cell))
        (i32.store offset=8 (local.tee $cell (local.get $free)) (global.get $PAIR))
        (local.set $free (i32.add (local.get $free) (global.get $RIB_SIZE)))
        (local.set $stack (i32.load offset=4 (local.get $stack)))
        (br_if $move (local.tee $count (i32.sub (local.get $count) (i32.const 1)))))))
    (if (i32.le_u (local.get $pc) (global.get $RETURN_INSTRUCTION)) (then
      (loop $find_frame
        (if (i32.eq (local.tee $pc (i32.load offset=8 (local.get $stack))) (global.get $PAIR)) (then
          (local.set $stack (i32.load offset=4 (local.get $stack)))
          (br $find_frame))))
      (local.set $stack (i32.load (local.get $stack)))))
    (i32.store (local.get $y) (local.get $stack))
    (i32.store offset=8 (local.get $y) (local.get $pc))
    (local.set $stack (local.get $cell))
    (local.set $top (i32.const 0))
    (local.set $pc (i32.load offset=8 (i32.load (local.get $x))))
    (br $fetch)

  end $get_global
    (local.set $x (i32.load (i32.load offset=4 (local.get $at))))
    (br_if $hand_over (i32.eq (local.get $x) (global.get $UNBOUND))) ;; @@(feature %unbound-variable)@@
    (br $push_x)
  end $push
    (local.set $x (i32.load offset=4 (local.get $at)))
  end $push_x
    (if (local.get $top) (then
      (i32.store (local.get $free) (local.get $top))
      (i32.store offset=4 (local.get $free) (local.get $stack))
      (i32.store offset=8 (local.tee $stack (local.get $free)) (global.get $PAIR))
      (local.set $free (i32.add (local.get $free) (global.get $RIB_SIZE)))))
    (local.set $top (local.get $x))
    (br $fetch)
  end $get_slot
    (if (local.get $top) (then
      (i32.store (local.get $free) (local.get $top))
      (i32.store offset=4 (local.get $free) (local.get $stack))
      (i32.store offset=8 (local.tee $stack (local.get $free)) (global.get $PAIR))
      (local.set $free (i32.add (local.get $free) (global.get $RIB_SIZE)))))
    (local.set $cell (local.get $stack))
    (if (local.tee $count (i32.shr_u (i32.load offset=4 (local.get $at)) (i32.const 1))) (then
      (loop $walk
        (local.set $cell (i32.load offset=4 (local.get $cell)))
        (br_if $walk (local.tee $count (i32.sub (local.get $count) (i32.const 1)))))))
    (local.set $top (i32.load (local.get $cell)))
    (br $fetch)
  end $return_slot
    (br_if $hand_over (local.get $top))
    (local.set $cell (local.get $stack))
    (if (local.tee $count (i32.shr_u (i32.load offset=4 (local.get $at)) (i32.const 1))) (then
      (loop $walk
        (local.set $cell (i32.load offset=4 (local.get $cell)))
        (br_if $walk (local.tee $count (i32.sub (local.get $count) (i32.const 1)))))))
    (local.set $top (i32.load (local.get $cell)))
  end $return
    (br_if $hand_over (i32.eqz (local.get $top)))
    (loop $find_frame
      (if (i32.eq (local.tee $pc (i32.load offset=8 (local.get $stack))) (global.get $PAIR)) (then
        (local.set $stack (i32.load offset=4 (local.get $stack)))
        (br $find_frame))))
    (local.set $stack (i32.load (local.get $stack)))
    (br $fetch)
  end $store
    ;; A slot is counted before the pop.
    (br_if $hand_over (i32.eqz (local.get $top)))
    (if (i32.and (local.tee $cell (i32.load offset=4 (local.get $at))) (i32.const 1)) (then
      (local.set $count (local.get $cell))
      (local.set $cell (local.get $stack))
      (loop $walk
        (if (i32.gt_s (local.tee $count (i32.sub (local.get $count) (i32.const 2))) (global.get $ZERO)) (then
          (local.set $cell (i32.load offset=4 (local.get $cell)))
          (br $walk))))))
    (i32.store (local.get $cell) (local.get $top))
  end $drop
    (if (i32.eqz (local.get $top)) (then (local.set $stack (i32.load offset=4 (local.get $stack)))))
    (local.set $top (i32.const 0))
    (br $fetch)
  end $branch
    (br_if $hand_over (i32.eqz (local.get $top)))
    (if (i32.ne (local.get $top) (global.get $FALSE)) (then (local.set $pc (i32.load offset=4 (local.get $at)))))
    (local.set $top (i32.const 0))
    (br $fetch)
  end $id
    (br $fetch)

  end $make_rib
    (br_if $hand_over (i32.eqz (local.get $top)))
    (local.set $x (i32.load (local.get $stack)))
    (local.set $stack (i32.load offset=4 (local.get $stack)))
    (i32.store (local.get $free) (i32.load (local.get $stack)))
    (i32.store offset=4 (local.get $free) (local.get $x))
    (i32.store offset=8 (local.get $free) (local.get $top))
    (br $made)
  end $close
    ;; @@(feature ##close
    (br_if $hand_over (i32.eqz (local.get $top)))
    (i32.store (local.get $free) (i32.load (local.get $top)))
    (i32.store offset=4 (local.get $free) (local.get $stack))
    (i32.store offset=8 (local.get $free) (global.get $PROCEDURE))
    (local.set $top (local.get $free))
    (local.set $free (i32.add (local.get $free) (global.get $RIB_SIZE)))
    (br $fetch) ;; )@@
  end $cons
    ;; @@(feature %cons
    (br_if $hand_over (i32.eqz (local.get $top)))
    (i32.store (local.get $free) (i32.load (local.get $stack)))
    (i32.store offset=4 (local.get $free) (local.get $top))
    (i32.store offset=8 (local.get $free) (global.get $PAIR)) ;; )@@
  end $made
    (local.set $stack (i32.load offset=4 (local.get $stack)))
    (local.set $top (local.get $free))
    (local.set $free (i32.add (local.get $free) (global.get $RIB_SIZE)))
    (br $fetch)

  end $is_rib
    ;; @@(feature ##rib?
    (br_if $hand_over (i32.eqz (local.get $top)))
    (br_if $false (i32.and (local.get $top) (i32.const 1)))
    (br $true) ;; )@@
  end $field0
    ;; @@(feature ##field0
    (br_if $hand_over (i32.eqz (local.get $top)))
    (local.set $top (i32.load (local.get $top)))
    (br $fetch) ;; )@@
  end $field1
    ;; @@(feature ##field1
    (br_if $hand_over (i32.eqz (local.get $top)))
    (local.set $top (i32.load offset=4 (local.get $top)))
    (br $fetch) ;; )@@
  end $field2
    ;; @@(feature ##field2
    (br_if $hand_over (i32.eqz (local.get $top)))
    (local.set $top (i32.load offset=8 (local.get $top)))
    (br $fetch) ;; )@@
  end $is_null
    ;; @@(feature %null?
    (br_if $hand_over (i32.eqz (local.get $top)))
    (br_if $true (i32.eq (local.get $top) (global.get $NIL)))
    (br $false) ;; )@@
  end $not
    ;; @@(feature %not
    (br_if $hand_over (i32.eqz (local.get $top)))
    (br_if $true (i32.eq (local.get $top) (global.get $FALSE)))
    (br $false) ;; )@@
  end $is_fixnum
    ;; @@(feature %fixnum?
    (br_if $hand_over (i32.eqz (local.get $top)))
    (br_if $true (i32.and (local.get $top) (i32.const 1)))
    (br $false) ;; )@@
  end $is_pair
    ;; @@(feature %pair?
    (br_if $hand_over (i32.eqz (local.get $top)))
    (br_if $false (i32.and (local.get $top) (i32.const 1)))
    (br_if $true (i32.eq (i32.load offset=8 (local.get $top)) (global.get $PAIR)))
    (br $false) ;; )@@
  end $keep_last
    ;; @@(feature ##arg2
    (br_if $hand_over (i32.eqz (local.get $top)))
    (br $pop) ;; )@@
  end $set_field0
    ;; @@(feature ##field0-set!
    (br_if $hand_over (i32.eqz (local.get $top)))
    (i32.store (i32.load (local.get $stack)) (local.get $top))
    (br $pop) ;; )@@
  end $set_field1
    ;; @@(feature ##field1-set!
    (br_if $hand_over (i32.eqz (local.get $top)))
    (i32.store offset=4 (i32.load (local.get $stack)) (local.get $top))
    (br $pop) ;; )@@
  end $set_field2
    ;; @@(feature ##field2-set!
    (br_if $hand_over (i32.eqz (local.get $top)))
    (i32.store offset=8 (i32.load (local.get $stack)) (local.get $top))
    (br $pop) ;; )@@
  end $eqv
    ;; @@(feature ##eqv?
    (br_if $hand_over (i32.eqz (local.get $top)))
    (local.set $x (i32.load (local.get $stack)))
    (local.set $stack (i32.load offset=4 (local.get $stack)))
    (br_if $true (i32.eq (local.get $x) (local.get $top)))
    (br $false) ;; )@@
  end $eqv_constant
    ;; @@(feature ##eqv?
    (br_if $hand_over (i32.eqz (local.get $top)))
    (local.set $pc (i32.load offset=8 (local.get $pc)))
    (br_if $true (i32.eq (local.get $top) (i32.load offset=4 (local.get $at))))
    (br $false) ;; )@@
  end $raw_less
    ;; @@(feature ##<
    (br_if $hand_over (i32.eqz (local.get $top)))
    (local.set $x (i32.load (local.get $stack)))
    (local.set $stack (i32.load offset=4 (local.get $stack)))
    (br_if $true (i32.lt_s (local.get $x) (local.get $top)))
    (br $false) ;; )@@
  end $raw_add
    ;; @@(feature ##+
    (br_if $hand_over (i32.eqz (local.get $top)))
    (local.set $top (i32.sub (i32.add (i32.load (local.get $stack)) (local.get $top)) (i32.const 1)))
    (br $pop) ;; )@@
  end $raw_subtract
    ;; @@(feature ##-
    (br_if $hand_over (i32.eqz (local.get $top)))
    (local.set $top (i32.add (i32.sub (i32.load (local.get $stack)) (local.get $top)) (i32.const 1)))
    (br $pop) ;; )@@
  end $raw_multiply
    ;; @@(feature ##*
    (br_if $hand_over (i32.eqz (local.get $top)))
    (local.set $x
      (i32.mul (i32.shr_s (i32.load (local.get $stack)) (i32.const 1)) (i32.shr_s (local.get $top) (i32.const 1))))
    (br $tag_x) ;; )@@
  end $raw_quotient
    ;; @@(feature ##quotient
    (br_if $hand_over (i32.le_u (local.get $top) (global.get $ZERO)))
    (local.set $x
      (i32.div_s (i32.shr_s (i32.load (local.get $stack)) (i32.const 1)) (i32.shr_s (local.get $top) (i32.const 1))))
    (br $tag_x) ;; )@@
  end $is_tagged
    ;; @@(feature %tagged?
    (br_if $hand_over (i32.eqz (local.get $top)))
    (local.set $x (i32.load (local.get $stack)))
    (local.set $stack (i32.load offset=4 (local.get $stack)))
    (br_if $false (i32.and (local.get $x) (i32.const 1)))
    (br_if $true (i32.eq (i32.load offset=8 (local.get $x)) (local.get $top)))
    (br $false) ;; )@@

  end $car
    ;; @@(feature %car
    ;; An empty top fails every check, here and below: address 0 is no pair and no integer.
    (br_if $hand_over (i32.and (local.get $top) (i32.const 1)))
    (br_if $hand_over (i32.ne (i32.load offset=8 (local.get $top)) (global.get $PAIR)))
    (local.set $top (i32.load (local.get $top)))
    (br $fetch) ;; )@@
  end $cdr
    ;; @@(feature %cdr
    (br_if $hand_over (i32.and (local.get $top) (i32.const 1)))
    (br_if $hand_over (i32.ne (i32.load offset=8 (local.get $top)) (global.get $PAIR)))
    (local.set $top (i32.load offset=4 (local.get $top)))
    (br $fetch) ;; )@@
  end $set_car
    ;; @@(feature %set-car!
    (br_if $hand_over (i32.eqz (local.get $top)))
    (local.set $x (i32.load (local.get $stack)))
    (br_if $hand_over (i32.and (local.get $x) (i32.const 1)))
    (br_if $hand_over (i32.ne (i32.load offset=8 (local.get $x)) (global.get $PAIR)))
    (i32.store (local.get $x) (local.get $top))
    (br $stored) ;; )@@
  end $set_cdr
    ;; @@(feature %set-cdr!
    (br_if $hand_over (i32.eqz (local.get $top)))
    (local.set $x (i32.load (local.get $stack)))
    (br_if $hand_over (i32.and (local.get $x) (i32.const 1)))
    (br_if $hand_over (i32.ne (i32.load offset=8 (local.get $x)) (global.get $PAIR)))
    (i32.store offset=4 (local.get $x) (local.get $top))
    (br $stored) ;; )@@
  end $add
    ;; @@(feature %+
    (br_if $not_fixnums
      (i32.eqz (i32.and (i32.and (local.tee $x (i32.load (local.get $stack))) (local.get $top)) (i32.const 1))))
    (local.set $x (i32.sub (i32.add (local.get $x) (local.get $top)) (i32.const 1)))
    (br_if $hand_over (i32.lt_s (i32.add (local.get $x) (global.get $FIXNUM_LIMIT)) (i32.const 0)))
    (local.set $stack (i32.load offset=4 (local.get $stack)))
    (local.set $top (local.get $x))
    (br $fetch) ;; )@@
  end $add_constant
    ;; @@(feature %+
    (br_if $hand_over (i32.eqz (i32.and (local.get $top) (i32.const 1))))
    (local.set $x (i32.sub (i32.add (local.get $top) (i32.load offset=4 (local.get $at))) (i32.const 1)))
    (br_if $hand_over (i32.lt_s (i32.add (local.get $x) (global.get $FIXNUM_LIMIT)) (i32.const 0)))
    (local.set $pc (i32.load offset=8 (local.get $pc)))
    (local.set $top (local.get $x))
    (br $fetch) ;; )@@
  end $subtract
    ;; @@(feature %-
    (br_if $not_fixnums
      (i32.eqz (i32.and (i32.and (local.tee $x (i32.load (local.get $stack))) (local.get $top)) (i32.const 1))))
    (local.set $x (i32.add (i32.sub (local.get $x) (local.get $top)) (i32.const 1)))
    (br_if $hand_over (i32.lt_s (i32.add (local.get $x) (global.get $FIXNUM_LIMIT)) (i32.const 0)))
    (local.set $stack (i32.load offset=4 (local.get $stack)))
    (local.set $top (local.get $x))
    (br $fetch) ;; )@@
  end $subtract_constant
    ;; @@(feature %-
    (br_if $hand_over (i32.eqz (i32.and (local.get $top) (i32.const 1))))
    (local.set $x (i32.add (i32.sub (local.get $top) (i32.load offset=4 (local.get $at))) (i32.const 1)))
    (br_if $hand_over (i32.lt_s (i32.add (local.get $x) (global.get $FIXNUM_LIMIT)) (i32.const 0)))
    (local.set $pc (i32.load offset=8 (local.get $pc)))
    (local.set $top (local.get $x))
    (br $fetch) ;; )@@
  end $multiply
    ;; @@(feature %*
    (br_if $not_fixnums
      (i32.eqz (i32.and (i32.and (local.tee $x (i32.load (local.get $stack))) (local.get $top)) (i32.const 1))))
    (local.set $wide (i64.mul (i64.extend_i32_s (i32.sub (local.get $x) (i32.const 1)))
                              (i64.extend_i32_s (i32.shr_s (local.get $top) (i32.const 1)))))
    (local.set $x (i32.add (i32.wrap_i64 (local.get $wide)) (i32.const 1)))
    (br_if $hand_over (i64.ne (local.get $wide) (i64.extend32_s (local.get $wide))))
    (br_if $hand_over (i32.lt_s (i32.add (local.get $x) (global.get $FIXNUM_LIMIT)) (i32.const 0)))
    (local.set $top (local.get $x))
    (br $pop) ;; )@@
  end $quotient
    ;; @@(feature %quotient
    (br_if $hand_over
      (i32.eqz (i32.and (i32.and (local.tee $x (i32.load (local.get $stack))) (local.get $top)) (i32.const 1))))
    (br_if $hand_over (i32.eq (local.get $top) (global.get $ZERO)))
    (local.set $x (i32.div_s (i32.shr_s (local.get $x) (i32.const 1)) (i32.shr_s (local.get $top) (i32.const 1))))
    (br_if $hand_over (i32.eq (i32.shl (local.get $x) (i32.const 1)) (global.get $FIXNUM_LIMIT)))
    (br $tag_x) ;; )@@
  end $remainder
    ;; @@(feature %remainder
    (br_if $hand_over
      (i32.eqz (i32.and (i32.and (local.tee $x (i32.load (local.get $stack))) (local.get $top)) (i32.const 1))))
    (br_if $hand_over (i32.eq (local.get $top) (global.get $ZERO)))
    (local.set $x (i32.rem_s (i32.shr_s (local.get $x) (i32.const 1)) (i32.shr_s (local.get $top) (i32.const 1))))
    (br $tag_x) ;; )@@
  end $equal
    ;; @@(feature %=
    (br_if $not_fixnums
      (i32.eqz (i32.and (i32.and (local.tee $x (i32.load (local.get $stack))) (local.get $top)) (i32.const 1))))
    (local.set $stack (i32.load offset=4 (local.get $stack)))
    (br_if $true (i32.eq (local.get $x) (local.get $top)))
    (br $false) ;; )@@
  end $equal_constant
    ;; @@(feature %=
    (br_if $hand_over (i32.eqz (i32.and (local.get $top) (i32.const 1))))
    (local.set $pc (i32.load offset=8 (local.get $pc)))
    (br_if $true (i32.eq (local.get $top) (i32.load offset=4 (local.get $at))))
    (br $false) ;; )@@
  end $less
    ;; @@(feature %<
    (br_if $not_fixnums
      (i32.eqz (i32.and (i32.and (local.tee $x (i32.load (local.get $stack))) (local.get $top)) (i32.const 1))))
    (local.set $stack (i32.load offset=4 (local.get $stack)))
    (br_if $true (i32.lt_s (local.get $x) (local.get $top)))
    (br $false) ;; )@@
  end $less_constant
    ;; @@(feature %<
    (br_if $hand_over (i32.eqz (i32.and (local.get $top) (i32.const 1))))
    (local.set $pc (i32.load offset=8 (local.get $pc)))
    (br_if $true (i32.lt_s (local.get $top) (i32.load offset=4 (local.get $at))))
    (br $false) ;; )@@
  end $greater
    ;; @@(feature %>
    (br_if $not_fixnums
      (i32.eqz (i32.and (i32.and (local.tee $x (i32.load (local.get $stack))) (local.get $top)) (i32.const 1))))
    (local.set $stack (i32.load offset=4 (local.get $stack)))
    (br_if $true (i32.gt_s (local.get $x) (local.get $top)))
    (br $false) ;; )@@
  end $at_most
    ;; @@(feature %<=
    (br_if $not_fixnums
      (i32.eqz (i32.and (i32.and (local.tee $x (i32.load (local.get $stack))) (local.get $top)) (i32.const 1))))
    (local.set $stack (i32.load offset=4 (local.get $stack)))
    (br_if $true (i32.le_s (local.get $x) (local.get $top)))
    (br $false) ;; )@@
  end $at_least
    ;; @@(feature %>=
    (br_if $not_fixnums
      (i32.eqz (i32.and (i32.and (local.tee $x (i32.load (local.get $stack))) (local.get $top)) (i32.const 1))))
    (local.set $stack (i32.load offset=4 (local.get $stack)))
    (br_if $true (i32.ge_s (local.get $x) (local.get $top)))
    (br $false) ;; )@@

  ;; @@(feature checked
  end $not_fixnums
    ;; @@(feature flonum-ribs
    ;; Generic arithmetic on x and the top, where each is a flonum or a fixnum. A call here would slow all of $run.
    (if (i32.and (local.get $top) (i32.const 1))
      (then (local.set $b (f64.convert_i32_s (i32.shr_s (local.get $top) (i32.const 1)))))
      (else
        (br_if $hand_over (i32.ne (i32.load offset=8 (local.get $top)) (global.get $FLONUM)))
        (local.set $cell (i32.load offset=4 (local.get $top)))
        (i64.shl (i64.shr_u (i64.load32_u (local.get $top)) (i64.const 1)) (i64.const 52))
        (i64.or (i64.shl (i64.shr_u (i64.load32_u (local.get $cell)) (i64.const 1)) (i64.const 26)))
        (i64.or (i64.shr_u (i64.load32_u offset=4 (local.get $cell)) (i64.const 1)))
        (local.set $b (f64.reinterpret_i64))))
    (if (i32.and (local.get $x) (i32.const 1))
      (then (local.set $a (f64.convert_i32_s (i32.shr_s (local.get $x) (i32.const 1)))))
      (else
        (br_if $hand_over (i32.ne (i32.load offset=8 (local.get $x)) (global.get $FLONUM)))
        (local.set $cell (i32.load offset=4 (local.get $x)))
        (i64.shl (i64.shr_u (i64.load32_u (local.get $x)) (i64.const 1)) (i64.const 52))
        (i64.or (i64.shl (i64.shr_u (i64.load32_u (local.get $cell)) (i64.const 1)) (i64.const 26)))
        (i64.or (i64.shr_u (i64.load32_u offset=4 (local.get $cell)) (i64.const 1)))
        (local.set $a (f64.reinterpret_i64))))
    (if (i32.ge_u (local.tee $y (i32.load (local.get $at))) (global.get $EQUAL)) (then
      (local.set $stack (i32.load offset=4 (local.get $stack)))
      (f64.lt (local.get $a) (local.get $b))
      (i32.or (i32.shl (f64.eq (local.get $a) (local.get $b)) (i32.const 1)))
      (i32.or (i32.shl (f64.gt (local.get $a) (local.get $b)) (i32.const 2)))
      (br_if $true (i32.and (i32.shr_u (global.get $ORDERS) (i32.shl (i32.sub (local.get $y) (global.get $EQUAL)) (i32.const 1)))))
      (br $false)))

    ;; An exact zero has rules of its own, which are the library's.
    (br_if $hand_over (i32.or (i32.eq (local.get $x) (global.get $ZERO)) (i32.eq (local.get $top) (global.get $ZERO))))
    (if (result f64) (i32.eq (local.get $y) (global.get $MULTIPLY))
      (then (f64.mul (local.get $a) (local.get $b)))
      (else (select (f64.add (local.get $a) (local.get $b)) (f64.sub (local.get $a) (local.get $b))
                    (i32.eq (local.get $y) (global.get $ADD)))))
    (local.set $wide (i64.reinterpret_f64))

    ;; Each part is taken with one bit below it, which is then set to make a fixnum.
    (i32.store (local.get $free)
      (i32.or (i32.and (i32.wrap_i64 (i64.shr_u (local.get $wide) (i64.const 25))) (i32.const 0x7FF_FFFF)) (i32.const 1)))
    (i32.store offset=4 (local.get $free)
      (i32.or (i32.and (i32.wrap_i64 (i64.shl (local.get $wide) (i64.const 1))) (i32.const 0x7FF_FFFF)) (i32.const 1)))
    (i32.store offset=8 (local.get $free) (global.get $PAIR))
    (i32.store offset=12 (local.get $free) (i32.or (i32.wrap_i64 (i64.shr_u (local.get $wide) (i64.const 51))) (i32.const 1)))
    (i32.store offset=16 (local.get $free) (local.get $free))
    (i32.store offset=20 (local.get $free) (global.get $FLONUM))
    (local.set $top (i32.add (local.get $free) (global.get $RIB_SIZE)))
    (local.set $free (i32.add (local.get $top) (global.get $RIB_SIZE)))
    (br $pop)
    ;; )@@
    (br $hand_over)

  ;; )@@
  end $vector_ref
  end $string_ref
    ;; @@(feature indexing
    (local.set $x (i32.load (local.get $stack)))
    (local.set $y (local.get $top))
    (br $in_sequence) ;; )@@
  end $vector_set
  end $string_set
    ;; @@(feature indexing
    (br_if $hand_over (i32.eqz (local.get $top)))
    (local.set $x (i32.load (i32.load offset=4 (local.get $stack))))
    (local.set $y (i32.load (local.get $stack))) ;; )@@
  end $in_sequence
    ;; @@(feature indexing (use checked arrays)
    ;; Checks that x has an element y, and that it keeps it in an array.
    (br_if $hand_over (i32.and (i32.or (local.get $x) (i32.xor (local.get $y) (i32.const 1))) (i32.const 1)))
    (br_if $hand_over (i32.ne (local.tee $count (i32.load offset=8 (local.get $x)))
      (select (global.get $STRING) (global.get $VECTOR) (i32.and (i32.load (local.get $at)) (global.get $ON_STRING)))))
    (br_if $hand_over (i32.ge_u (local.get $y) (i32.load offset=4 (local.get $x))))
    (br_if $hand_over (i32.and (local.tee $x (i32.load (local.get $x))) (i32.const 1)))
    (if (i32.ne (i32.load offset=8 (local.get $x)) (global.get $VALUE_ARRAY)) (then
      (br_if $hand_over (i32.ne (i32.load offset=8 (local.get $x)) (global.get $BYTE_ARRAY)))
      (br_if $hand_over (i32.ne (local.get $count) (global.get $STRING)))))
    (br_if $set_element (i32.ge_u (i32.load (local.get $at)) (global.get $VECTOR_SET)))
  end $get_element
    ;; x is the array. The offsets make up for the block's head, for the 1 in x's field, and for that in the fixnum y.
    (local.set $cell (i32.add (global.get $blocks) (i32.load (local.get $x))))
    (if (i32.eq (i32.load offset=8 (local.get $x)) (global.get $VALUE_ARRAY)) (then
      (local.set $top (i32.load offset=5 (i32.add (local.get $cell) (i32.shl (local.get $y) (i32.const 1)))))
      (br $pop)))
    (local.set $x (i32.load8_u offset=7 (i32.add (local.get $cell) (i32.shr_u (local.get $y) (i32.const 1)))))
    (br $tag_x)
  end $set_element
    (local.set $cell (i32.add (global.get $blocks) (i32.load (local.get $x))))
    (if (i32.eq (i32.load offset=8 (local.get $x)) (global.get $VALUE_ARRAY))
      (then (i32.store offset=5 (i32.add (local.get $cell) (i32.shl (local.get $y) (i32.const 1))) (local.get $top)))
      (else (i32.store8 offset=7 (i32.add (local.get $cell) (i32.shr_u (local.get $y) (i32.const 1)))
                                 (i32.shr_u (local.get $top) (i32.const 1)))))
    (local.set $stack (i32.load offset=4 (local.get $stack))) ;; )@@
  end $stored
    ;; @@(feature store
    (local.set $top (i32.load (global.get $unspecified_symbol)))
    (br $pop) ;; )@@

  end $tag_x
    (local.set $top (i32.add (i32.shl (local.get $x) (i32.const 1)) (i32.const 1)))
  end $pop
    (local.set $stack (i32.load offset=4 (local.get $stack)))
    (br $fetch)
  end $true
    ;; A predicate's answer goes straight to the `if` that most likely follows it.
    (local.set $top (global.get $TRUE))
    (br_if $fetch (i32.ne (i32.load (local.get $pc)) (global.get $BRANCH)))
    (local.set $pc (i32.load offset=4 (local.get $pc)))
    (local.set $top (i32.const 0))
    (br $fetch)
  end $false
    (local.set $top (global.get $FALSE))
    (br_if $fetch (i32.ne (i32.load (local.get $pc)) (global.get $BRANCH)))
    (local.set $pc (i32.load offset=8 (local.get $pc)))
    (local.set $top (i32.const 0))
    (br $fetch)

  end $hand_over
    (local.set $pc (local.get $at))
    ;; Perhaps the instruction only needs its last argument taken out of its cell.
    (if (i32.and (i32.eqz (local.get $top)) (i32.ge_u (i32.load (local.get $pc)) (global.get $POPPING))) (then
      (local.set $top (i32.load (local.get $stack)))
      (local.set $stack (i32.load offset=4 (local.get $stack)))
      (br $fetch)))
    (local.set $end (i32.const 0))
  end $fetch
  end $stop

  (global.set $stack (local.get $stack))
  (global.set $pc (local.get $pc))
  (global.set $free (local.get $free))
  (if (local.get $top) (then (call $push (local.get $top))))
  (i32.eqz (local.get $end)))

;; ---- The instructions that are handed over --------------------------------------------------------------

;; Gives what a primitive does.
(func $call_primitive (param $number i32) (result i32)
  (local $before i32) (local $outcome i32)
  (local.set $before (global.get $stack))
  (if (call $primitives_get_a_count) (then (drop (call $pop))))
  (if (i32.eq (i32.load offset=8 (global.get $pc)) (global.get $ZERO))
    (then (i32.store offset=8 (global.get $pc) (global.get $RETURN_INSTRUCTION))))
  (local.set $outcome (call $primitive (call $integer (local.get $number))))
  (if (i32.eq (local.get $outcome) (global.get $DONE)) (then (global.set $pc (i32.load offset=8 (global.get $pc)))))
  (if (i32.eq (local.get $outcome) (global.get $MUST_WAIT)) (then (global.set $stack (local.get $before))))
  (if (i32.eqz (call $is_rib (local.get $outcome))) (then
    ;; The instruction, or else a copy for this once, becomes the operation. Its operand leads to the slow path.
    (if (i32.eqz (call $primitives_are_direct))
      (then (global.set $pc (call $rib (global.get $ZERO) (global.get $ZERO) (i32.load offset=8 (global.get $pc))))))
    (i32.store (global.get $pc) (local.get $outcome))
    (i32.store offset=4 (global.get $pc) (local.get $number))))
  (local.get $outcome))


;; @@(feature store (use checked %unspecified)
(global $unspecified_symbol (mut i32) (i32.const 0))
;; )@@

;; The operation for a const, which may do the primitive after it too.
(func $const_operation (param $constant i32) (param $next i32) (result i32)
  (if (i32.eq (local.get $next) (global.get $EQV)) (then (return (global.get $EQV_CONSTANT))))
  (if (call $is_rib (local.get $constant)) (then (return (global.get $PUSH))))
  (if (i32.eq (local.get $next) (global.get $ADD)) (then (return (global.get $ADD_CONSTANT))))
  (if (i32.eq (local.get $next) (global.get $SUBTRACT)) (then (return (global.get $SUBTRACT_CONSTANT))))
  (if (i32.eq (local.get $next) (global.get $EQUAL)) (then (return (global.get $EQUAL_CONSTANT))))
  (select (global.get $LESS_CONSTANT) (global.get $PUSH) (i32.eq (local.get $next) (global.get $LESS))))

(func $get_operation (param $operand i32) (param $next i32) (result i32)
  (if (call $is_rib (local.get $operand)) (then (return (global.get $GET_GLOBAL))))
  (select (global.get $RETURN_SLOT) (global.get $GET_SLOT) (i32.eq (local.get $next) (global.get $RETURN))))

;; Does the instruction at pc, or rewrites it. Gives what a primitive does.
(func $take_over (result i32)
  (local $operation i32) (local $operand i32) (local $next i32) (local $value i32) (local $count i32)
  (local.set $operation (i32.load (global.get $pc)))
  (local.set $operand (i32.load offset=4 (global.get $pc)))
  (local.set $next (i32.load offset=8 (global.get $pc)))
  (block $done
    (if (i32.eq (local.get $operation) (global.get $HALT)) (then (call $exit (i32.const 0))))
    (if (i32.eq (local.get $operation) (global.get $SET)) (then
      (i32.store (global.get $pc) (global.get $STORE))
      (br $done)))
    (if (i32.eq (local.get $operation) (global.get $IF)) (then
      (i32.store (global.get $pc) (global.get $BRANCH))
      (br $done)))
    (if (i32.eq (local.get $operation) (global.get $GET)) (then
      (i32.store (global.get $pc) (call $get_operation (local.get $operand) (i32.load (local.get $next))))
      (br $done)))
    (if (i32.eq (local.get $operation) (global.get $RETURN_SLOT)) (then
      ;; It has met a temporary, and so it always will.
      (i32.store (global.get $pc) (global.get $GET_SLOT))
      (br $done)))
    (if (i32.eq (local.get $operation) (global.get $CONST)) (then
      ;; A call has to run once before its operation is known.
      (if (i32.ne (i32.load (local.get $next)) (global.get $CALL)) (then
        (i32.store (global.get $pc) (call $const_operation (local.get $operand) (i32.load (local.get $next))))))))
    (if (i32.or (i32.eq (local.get $operation) (global.get $CONST))
          (i32.and (i32.ge_u (local.get $operation) (global.get $ADD_CONSTANT))
                   (i32.lt_u (local.get $operation) (global.get $POPPING))))
      (then
        (call $push (local.get $operand))
        (global.set $pc (local.get $next))
        (br $done)))
    (if (i32.eq (local.get $operation) (global.get $RAW_QUOTIENT)) (then (call $fail (global.get $ZERO_DIVISOR))))

    ;; @@(feature checked
    ;; A checked primitive does only the common case, and leaves any other to the library.
    (if (i32.ge_u (local.get $operation) (global.get $CHECKED)) (then
      ;; @@(feature limbs
      (if (i32.and (i32.ge_u (local.get $operation) (global.get $ADD)) (i32.le_u (local.get $operation) (global.get $AT_LEAST)))
        (then (br_if $done (call $integer_operation (local.get $operation)))))
      ;; )@@
      (local.set $value (call $global
        (i32.load (i32.add (global.get $SLOW_PATHS) (i32.shl (call $integer (local.get $operand)) (i32.const 2))))))
      (call $apply (local.get $value) (call $required (local.get $value)))
      (br $done)))
    ;; )@@

    ;; What is left is a call, or the get of a global that has no value.
    (if (call $is_rib (local.get $operand))
      (then
        (local.set $value (i32.load (local.get $operand)))
        ;; @@(feature %unbound-variable
        (if (i32.eq (local.get $value) (global.get $UNBOUND)) (then
          (call $push (local.get $operand))
          (call $apply (call $global (i32.const 0)) (i32.const 1)) ;; @@(replace 0 %unbound-variable)@@
          (br $done)))
        ;; )@@
      )
      (else (local.set $value (call $slot (call $integer (local.get $operand))))))
    (if (i32.eqz (call $is_tagged (local.get $value) (global.get $PROCEDURE)))
      (then (call $not_a_procedure (local.get $value)) (br $done)))
    (if (i32.eqz (call $is_rib (i32.load (local.get $value))))
      (then (return (call $call_primitive (i32.load (local.get $value))))))
    (local.set $count (call $required (local.get $value)))
    ;; @@(feature arity-check
    (if (i32.ne (local.get $operation) (global.get $CALL_KNOWN)) (then
      (i32.store (global.get $pc) (global.get $CALL_COUNTED))
      (local.set $count (call $pop_integer))))
    ;; )@@
    (call $apply (local.get $value) (local.get $count)))
  (global.get $DONE))

;; ---- Running --------------------------------------------------------------------------------------------

;; @@(feature %interrupted
(func (export "interrupt") (call $abandon (i32.const 0))) ;; @@(replace 0 %interrupted)@@
;; )@@

;; @@(feature %sleep
;; The program sleeps as it waits for input: in short naps, which the caller of $step takes.
(global $wants_nap (mut i32) (i32.const 0))
;; )@@

;; Runs for a moment. Gives 1 if the program is waiting for input, or sleeping.
;;
;; Coming back often lets a page be drawn, and lets the host swap in the better code that it has made for $run.
(func $step (export "step") (result i32)
  (local $end i32) (local $turns i32)
  (if (i32.eqz (call $make_room (i32.const 0))) (then (call $out_of_memory)))
  (local.set $end (i32.add (global.get $free) (global.get $LEAST_ROOM)))
  (local.set $turns (i32.const 10_000))
  (loop $more
    (if (call $run (call $min (local.get $end) (global.get $limit))) (then
      (if (i32.eq (call $take_over) (global.get $MUST_WAIT)) (then (return (i32.const 1))))
      ;; @@(feature %sleep
      (if (global.get $wants_nap) (then (global.set $wants_nap (i32.const 0)) (return (i32.const 1))))
      ;; )@@
      (br_if $more (local.tee $turns (i32.sub (local.get $turns) (i32.const 1)))))))
  (call $flush)
  (i32.const 0))

(func (export "_start")
  (call $boot)
  (loop $forever
    (if (call $step) (then (call $pause)))
    (br $forever)))
)
