// Retakes docs/images/web.png.
//
//   node web/picture.mjs
import path from "node:path";

import { launch, ROOT, Visit } from "./tests/visit.mjs";

const browser = await launch();
const visit = await Visit.start(browser, { viewport: { width: 1440, height: 860 } });
await visit.view("scheme");
await visit.enter("(expt 2 100)");
await visit.enter("(define (squares n) (if (= n 0) '() (cons (* n n) (squares (- n 1)))))");
await visit.enter("(define kept (map (lambda (n) (squares 30) (make-vector n)) (reverse (squares 12))))");
await visit.enter("(define (leaves tree)\n  (cond ((null? tree) 0)");
await visit.enter("        ((pair? tree) (+ (leaves (car tree)) (leaves (cdr tree))))\n        (else 1)))");
await visit.enter("(define oak '((1 2) three (4)))");
await visit.enter("(leaves oak)");
await visit.screenShows(/\n4\n/);
await visit.command("break leaves", /^Breakpoint/);
await visit.enter("(leaves oak)");
await visit.reaches("hit");
await visit.command("continue", /leaves/);
await visit.command("backtrace", /^#0/);
await visit.page.fill("#value-name", "oak");
await visit.page.press("#value-name", "Enter");
await visit.sees("#rib-value", /three/);
await visit.page.locator("#value-name").blur();
await visit.page.screenshot({ path: path.join(ROOT, "docs/images/web.png") });
await browser.close();
