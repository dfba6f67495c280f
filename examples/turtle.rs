//! Turtle graphics that a user scripts in Scheme: `cargo run --example turtle [SCRIPT] > picture.svg`.
//!
//! The turtle is a Rust value that the script holds as an opaque object. The library `(turtle steps)` is defined from
//! Rust, and `(turtle shapes)` in Scheme on top of it. Limits keep a wrong script from hanging the program.

use std::fmt::Write;

use rsc::embed::{Interpreter, Opaque, Result, Value};

const SHAPES: &str = "
(define-library (turtle shapes)
  (export polygon)
  (import (scheme base) (turtle steps))
  (begin
    (define (polygon turtle sides draw-side)
      (do ((side 0 (+ side 1))) ((= side sides))
        (draw-side)
        (turn! turtle (/ 360 sides))))))";

/// A script's last value is the turtle whose trail is the picture.
const SNOWFLAKE: &str = "
(import (turtle steps) (turtle shapes))
(define turtle (make-turtle))
(define (koch size depth)
  (if (= depth 0)
      (forward! turtle size)
      (for-each (lambda (angle) (koch (/ size 3) (- depth 1)) (turn! turtle angle)) '(-60 120 -60 0))))
(polygon turtle 3 (lambda () (koch 243 4)))
turtle";

struct Turtle {
    degrees: f64,
    /// It starts at the origin, and ends where the turtle is.
    trail: Vec<[f64; 2]>,
}

impl Turtle {
    fn forward(&mut self, distance: f64) {
        let ([x, y], (sine, cosine)) =
            (self.trail[self.trail.len() - 1], self.degrees.to_radians().sin_cos());
        self.trail.push([x + distance * cosine, y + distance * sine]);
    }

    fn svg(&self) -> String {
        let mut points = String::new();
        self.trail.iter().for_each(|[x, y]| _ = write!(points, "{x:.1},{y:.1} "));
        format!(
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='-100 -100 400 400'>\
             <polyline fill='none' stroke='black' points='{points}'/></svg>"
        )
    }
}

fn draw(script: &str) -> Result<Turtle> {
    let mut scheme = Interpreter::new();
    let make =
        scheme.procedure("make-turtle", |_, ()| Ok(Opaque(Turtle { degrees: 0.0, trail: vec![[0.0; 2]] })));
    let forward = scheme.procedure("forward!", |scheme, (turtle, distance): (Value, f64)| {
        scheme.opaque::<Turtle>(&turtle).map(|turtle| turtle.forward(distance))
    });
    let turn = scheme.procedure("turn!", |scheme, (turtle, degrees): (Value, f64)| {
        scheme.opaque::<Turtle>(&turtle).map(|turtle| turtle.degrees += degrees)
    });
    scheme
        .define_library("(turtle steps)", [("make-turtle", make), ("forward!", forward), ("turn!", turn)])?;
    scheme.eval::<()>(SHAPES)?;

    scheme.limit_heap(64 << 20);
    scheme.limit_steps(Some(5_000_000));
    let turtle: Value = scheme.eval(script)?;
    scheme.take_opaque(&turtle)
}

fn main() -> anyhow::Result<()> {
    let script = std::env::args_os().nth(1).map(std::fs::read_to_string).transpose()?;
    let turtle = draw(script.as_deref().unwrap_or(SNOWFLAKE)).map_err(|error| anyhow::anyhow!("{error}"))?;
    println!("{}", turtle.svg());
    Ok(())
}

#[test]
fn the_snowflake_closes() {
    let trail = draw(SNOWFLAKE).unwrap().trail;
    assert_eq!(trail.len(), 3 * 4_usize.pow(4) + 1);
    assert!(trail[trail.len() - 1].iter().all(|coordinate| coordinate.abs() < 1e-9));
}
