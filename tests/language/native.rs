//! What the hosts other than Hack keep in arrays and machine words: its cost in memory, and its identity.

use libtest_mimic::Trial;

use crate::host::{HOSTS, Host};

/// As lists these would take 96, 48 and 24 MB.
const COMPACT: &str = "
(define text (make-string 4000000 #\\a))
(define items (make-vector 2000000 0))
(vector-set! items 1999999 (string-append text (substring text 0 4000000)))
(display (string-length (vector-ref items 1999999)))";

const TOO_LARGE: [&str; 3] = [
    "(display (vector-length (make-vector 500000000 0)))",
    "(let grow ((s \"ab\")) (grow (string-append s s)))",
    "(let keep ((all '()) (n (expt 7 100000))) (keep (cons n all) (+ n 1)))",
];

/// Makes enough garbage for several collections, between two looks at the hashes.
const IDENTITIES: &str = "
(define objects
  (do ((i 0 (+ i 1)) (all (list car 'name \"text\") (cons (if (odd? i) (vector i) (cons i i)) all))) ((= i 500) all)))
(define before (map %identity-hash objects))
(do ((i 0 (+ i 1))) ((= i 300)) (%identity-hash (make-vector 10000 i)))
(define buckets (make-vector 1024 0))
(for-each (lambda (hash) (vector-set! buckets (remainder hash 1024) 1)) before)
(write (list (equal? before (map %identity-hash objects)) (> (apply + (vector->list buckets)) 300)))";

const SYMBOLS: &str = "
(define (name i) (string->symbol (string-append \"s\" (number->string i))))
(define all (do ((i 0 (+ i 1)) (all '() (cons (name i) all))) ((= i 3000) (list->vector (reverse all)))))
(define (found? i) (or (= i 3000) (and (eq? (name i) (vector-ref all i)) (found? (+ i 1)))))
(write (list (found? 0) (eq? (vector-ref all 77) 's77) (eq? (string->symbol \"\") (string->symbol (string)))))";

pub fn trials() -> Vec<Trial> {
    let mut trials = Vec::new();
    for host in HOSTS.iter().filter(|host| !host.is_hack()) {
        let prints = |name: &str, source: &'static str, flags: &'static [&str], expected: &'static str| {
            host.trial(&format!("native::{name}"), &[], move |folder| {
                assert_eq!(host.compile(folder, source, flags).run(folder, "").success(), expected);
            })
        };
        trials.push(prints("identity_hashes_last", IDENTITIES, &[], "(#t #t)"));
        trials.push(prints("symbols_are_found_again", SYMBOLS, &[], "(#t #t #t)"));
        // The Rust VM's limit is set through the embedding interface, and tested with that.
        if host.name != "rust" {
            trials.push(prints("data_is_compact", COMPACT, &["-f=", "heap-limit", "96"], "8000000"));
            trials.push(too_large(host));
        }
    }
    trials
}

fn too_large(host: &'static Host) -> Trial {
    host.trial("native::the_heap_limit_holds", &[], move |folder| {
        for source in TOO_LARGE {
            let outcome = host.compile(folder, source, &["-f=", "heap-limit", "32"]).run(folder, "");
            assert_eq!(host.printed(&outcome), "error: out of memory\n", "{source}");
        }
    })
}
