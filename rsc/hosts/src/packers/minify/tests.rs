use super::Language::{JavaScript, Python};
use super::minify;

#[test]
fn javascript_loses_its_comments_constants_and_long_names() {
    let source =
        "const LIMIT = 5; // five\nconst double = (value) => {\n  return value + +value.value * LIMIT;\n};\n";
    assert_eq!(minify(source, source, JavaScript), "let b=a=>{return a+ +a.value*5};");
}

#[test]
fn javascript_of_the_programs_own_keeps_its_meaning() {
    let host = "const count = 1, size = 2, name = 3;";
    for (source, expected) in [
        ("f({ count }, `${size} ${`}`}`, a, name)", "f({count},`${size} ${`}`}`,a,b)"),
        ("x = /[/\"] +/g.test('//')\ny = 1 / 2 / 3", "x=/[/\"] +/g.test('//')\ny=1/2/3"),
        ("{ while (f(x)); }", "{while(f(x));}"),
    ] {
        assert_eq!(minify(source, host, JavaScript), expected);
    }
}

#[test]
fn python_keeps_its_blocks_and_keyword_arguments() {
    let source = "SIZE = 4\ndef show(text, end):\n    \"\"\"Shows.\"\"\"\n    if text:  # why\n        print(text,\n  end=end)\n    return SIZE if text else b'#'\n";
    let expected = "def b(a,end):\n if a:\n  print(a,end=end)\n return 4 if a else b'#'";
    assert_eq!(minify(source, "SIZE show text end", Python), expected);
}

#[test]
fn a_class_keeps_the_names_of_its_methods() {
    let script = "class Box { give(size) { return size; } }\nnew Box().give(1);";
    assert_eq!(minify(script, "give size", JavaScript), "class Box{give(a){return a}}\nnew Box().give(1);");
    let script = "class Box:\n    def give(size): return size\nBox.give(1)";
    assert_eq!(minify(script, "give size", Python), "class Box:\n def give(a):return a\nBox.give(1)");
}
