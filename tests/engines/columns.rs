//! The table's columns: how each shipped engine's language says what the behaviours need.

/// Code and expectations in one language, as its users would write them.
pub struct Column {
    pub engine: &'static str,
    /// The interpreter, as a message names it when it is missing.
    pub program: &'static str,
    /// The tag of a fence.
    pub tag: &'static str,
    /// Says that some code gives, prints or raises something.
    pub claim: fn(code: &str, result: &str) -> String,
    /// Says that some code raises, but not what.
    pub claim_of_any_error: fn(code: &str) -> String,
    /// A line of set-up.
    pub set_up: fn(code: &str) -> String,
    /// What starts a comment, if claims are inferred from comments.
    pub comment: Option<&'static str>,

    /// Gives 3.
    pub three: &'static str,
    /// Whether the language has values, and not just output.
    pub has_values: bool,
    pub error: Sample,
    /// Prints `hello`.
    pub prints: &'static str,
    /// Code that does not parse, and code that uses an unknown name.
    pub mistakes: [&'static str; 2],
    /// Binds a name to 3.
    pub binds: &'static str,
    /// Gives the value of that name.
    pub reads: &'static str,
    /// Sets the environment variable `LEFT`, or something else that the whole process shares.
    pub pollutes: &'static str,
    /// Gives `0` unless that is set.
    pub pollution: &'static str,
    pub hangs: &'static str,
    /// Ends the interpreter.
    pub crashes: &'static str,
}

/// Code, an expectation that it meets, and one that it does not.
pub struct Sample {
    pub code: &'static str,
    pub right: &'static str,
    pub wrong: &'static str,
}

pub const COLUMNS: &[Column] = &[PYTHON, NODE, RUBY, CLOJURE, SHELL];

const PYTHON: Column = Column {
    engine: "python",
    program: "python3",
    tag: "python",
    claim: |code, result| format!("{code}  # => {result}"),
    claim_of_any_error: |code| format!("{code}  ;!"),
    set_up: str::to_owned,
    comment: Some("#"),
    three: "1 + 2",
    has_values: true,
    error: Sample {
        code: "[].pop()",
        right: "IndexError: pop from empty list",
        wrong: "KeyError: pop from empty list",
    },
    prints: "print('hello')",
    mistakes: ["1 +* 2", "nowhere"],
    binds: "count = 3",
    reads: "count",
    pollutes: "import os; os.environ['LEFT'] = '1'",
    pollution: "import os; int('LEFT' in os.environ)",
    hangs: "any(False for _ in iter(int, 1))",
    crashes: "import os; os._exit(1)",
};

const NODE: Column = Column {
    engine: "node",
    program: "node",
    tag: "js",
    claim: |code, result| format!("{code}  //=> {result}"),
    claim_of_any_error: |code| format!("{code}  ;!"),
    set_up: str::to_owned,
    comment: Some("//"),
    three: "1 + 2",
    has_values: true,
    error: Sample {
        code: "new Array(-1)",
        right: "RangeError: Invalid array length",
        wrong: "TypeError: Invalid array length",
    },
    prints: "console.log('hello')",
    mistakes: ["1 +* 2", "nowhere"],
    binds: "const count = 3;",
    reads: "count",
    pollutes: "process.env.LEFT = '1';",
    pollution: "Number('LEFT' in process.env)",
    hangs: "(() => { for (;;); })()",
    crashes: "process.kill(process.pid, 'SIGKILL')",
};

const RUBY: Column = Column {
    engine: "ruby",
    program: "ruby",
    tag: "ruby",
    claim: |code, result| format!("{code}  # => {result}"),
    claim_of_any_error: |code| format!("{code}  ;!"),
    set_up: str::to_owned,
    comment: Some("#"),
    three: "1 + 2",
    has_values: true,
    error: Sample {
        code: "1 / 0",
        right: "ZeroDivisionError: divided by 0",
        wrong: "KeyError: divided by 0",
    },
    prints: "puts 'hello'",
    mistakes: ["1 +* 2", "nowhere"],
    binds: "count = 3",
    reads: "count",
    pollutes: "ENV['LEFT'] = '1'",
    pollution: "ENV['LEFT'].to_i",
    hangs: "loop {}",
    crashes: "exit!(1)",
};

const CLOJURE: Column = Column {
    engine: "clojure",
    program: "clojure",
    tag: "clojure",
    claim: |code, result| format!("{code}  ;=> {result}"),
    claim_of_any_error: |code| format!("{code}  ;!"),
    set_up: str::to_owned,
    comment: Some(";;"),
    three: "(+ 1 2)",
    has_values: true,
    error: Sample {
        code: "(/ 1 0)",
        right: "ArithmeticException: Divide by zero",
        wrong: "NullPointerException: Divide by zero",
    },
    prints: r#"(println "hello")"#,
    mistakes: ["{1}", "nowhere"],
    binds: "(def total 3)",
    reads: "total",
    pollutes: "(create-ns 'left)",
    pollution: "(if (find-ns 'left) 1 0)",
    hangs: "(loop [] (recur))",
    crashes: "(.halt (Runtime/getRuntime) 1)",
};

const SHELL: Column = Column {
    engine: "shell",
    program: "bash",
    tag: "console",
    claim: |code, result| format!("$ {code}\n{result}"),
    claim_of_any_error: |code| format!("$ {code}\n..."),
    set_up: |code| format!("$ {code}"),
    comment: None,
    three: "echo $((1 + 2))",
    has_values: false,
    error: Sample { code: "echo no >&2; (exit 2)", right: "no\n[2]", wrong: "no\n[1]" },
    prints: "echo hello",
    mistakes: ["echo )", "nowhere"],
    binds: "count=3",
    reads: "echo \"$count\"",
    pollutes: "export LEFT=1; touch left ~/left",
    pollution: "echo $((LEFT + $(find . ~ -name left | wc -l)))",
    hangs: "sleep 1000",
    crashes: "exit 1",
};
