//! The formats that have a target of their own.

pub struct Format {
    /// The target's name.
    pub name: &'static str,
    pub extension: &'static str,
    /// Pieces of its markup, parted by `¦`.
    pub markup: &'static str,
}

pub const ALL: [Format; 6] = [
    Format {
        name: "ipynb",
        extension: "ipynb",
        markup: "\\n¦\\r¦\\\"¦\\\\¦\\u00e9¦\\ud83d\\ude00¦\",\"¦null¦stderr¦display_data¦image/png¦\
            \"ename\":\"E\",\"evalue\":\"m\",¦\"tags\":[\"nbval-skip\"]¦# NBVAL_IGNORE_OUTPUT¦markdown",
    },
    Format {
        name: "rst",
        extension: "rst",
        markup: "\n\n¦\n   ¦::¦.. ¦.. code:: ¦.. highlight:: ¦.. doctest::¦.. testcode::¦\
            .. testoutput::¦.. testsetup:: *¦.. testcleanup::¦:options: +SKIP¦:skipif: ¦\
            :pyversion: ~=3.1¦\n====\n¦- ¦#. ¦``¦:a:`b`¦.. semeq: skip¦python¦Output::¦Traceback (",
    },
    Format {
        name: "html",
        extension: "html",
        markup: "<pre>¦</pre>¦<code class=\"language-js\">¦</code>¦<h2>¦</h2>¦<br>¦<div>¦</div>¦\
            <span class=ln>¦</span>¦<script>¦&gt;¦&#10;¦&#13;¦&amp¦&nbsp;¦&#x1F34E;¦<?¦<![CDATA[¦<p>Output:</p>",
    },
    Format {
        name: "myst",
        extension: "md",
        markup: "\n````{note}\n¦\n````\n¦\n```{eval-rst}\n¦{code-block}¦{doctest}¦{testcode}¦{testoutput}¦\
            \n:::{code} python\n¦\n:::\n¦:options: ¦#| eval: false¦{python}¦<pre>¦</pre>¦&gt;¦\
            <!-- semeq: setup\n¦skip if¦{/*¦*/}¦\n> ¦\n- ¦\n\nOutput:\n\n",
    },
    Format {
        name: "py",
        extension: "py",
        markup: "\"\"\"¦'''¦r\"\"\"¦f\"{¦\ndef f():\n    ¦\nclass C:\n    ¦\\\n¦\\x41¦\\N{¦\\\\¦__test__¦\
            # doctest: +SKIP¦<BLANKLINE>¦Traceback (",
    },
    Format {
        name: "js",
        extension: "js",
        markup: "/**¦*/¦\n * ¦@example¦@param¦<caption>¦</caption>¦export¦function¦class¦`${¦/a/¦\n * ```js\n",
    },
];
