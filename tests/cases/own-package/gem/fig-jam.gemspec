Gem::Specification.new("fig-jam", "1.0")
