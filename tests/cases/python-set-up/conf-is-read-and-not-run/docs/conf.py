open("ran", "w")
doctest_default_flags = (
    doctest.NORMALIZE_WHITESPACE  # not doctest.SKIP
)
doctest_global_setup = dedent("""
    import absent_module
    CRATES = 4
""")
