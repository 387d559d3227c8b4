# frozen_string_literal: true

# Splits code into its top-level statements, with Ruby's own parser.

module Semeq
  # Some code, its first line from 1, and the nodes of its syntax tree. `broken` says that it does not parse.
  Statement = Struct.new(:code, :line, :nodes, :broken)

  # A statement is the fewest lines that parse, so one that does not parse spoils no other.
  class Statements
    # Only CRuby has this parser. Elsewhere a step runs as one statement.
    PARSER = (RubyVM::AbstractSyntaxTree if defined?(RubyVM::AbstractSyntaxTree))
    NO_CODE = /\A\s*(#|\z)/
    CHAIN = /\A\s*&?\.(?!\.)/
    CLOSER = /\A\s*((end|else|elsif|when|in|rescue|ensure)\b|[)\]}])/
    # Dots that stand for more code. They would parse, as a range that ends in the next line.
    PLACEHOLDER = /\A\s*(\.\.\.|…)\s*(#.*)?$/

    # The parser must know the local variables: `x /2` divides if `x` is one, and else opens a regexp.
    #: (Array[Symbol]) -> void
    def initialize(locals = [])
      @locals = locals.to_h { |name| [name, true] }
    end

    # The variables that the code assigns are known in later calls.
    #: (String) -> Array[Statement]
    def of(code)
      return [Statement.new(code, 1)] unless PARSER

      lines = code.lines
      statements = []
      first = 0
      while (first = next_code(lines, first))
        last, nodes = parse_from(lines, first) || last_indented_line(lines, first)
        source = lines[first..last].join.chomp
        statements.concat(nodes ? split(source, first + 1, nodes) : [Statement.new(source, first + 1, nil, true)])
        first = last + 1
      end
      statements
    end

    private

    # The top-level nodes of some code, if it parses. A line before it declares the local variables.
    #: (String) -> Array[untyped]?
    def parse(code)
      verbose = $VERBOSE
      $VERBOSE = nil
      known = code.scan(/[[:word:]]+/).uniq.select { |word| @locals.key?(word.to_sym) }
      locals, _, body = PARSER.parse("#{['_', *known].join('=')}=nil;\n#{code}").children
      locals.each { |name| @locals[name] = true }
      body.type == :BLOCK ? body.children.compact.select { |node| node.first_lineno > 1 } : []
    rescue SyntaxError, EncodingError
      nil
    ensure
      $VERBOSE = verbose
    end

    #: (Array[String], Integer) -> Integer?
    def next_code(lines, from)
      from += 1 while lines[from]&.match?(NO_CODE)
      return if from >= lines.size
      return from unless lines[from].start_with?('=begin')

      close = (from...lines.size).find { |index| lines[index].start_with?('=end') }
      close ? next_code(lines, close + 1) : from
    end

    # The last line and the nodes of the statement that starts at a line, if it parses.
    #: (Array[String], Integer) -> [Integer, Array[untyped]]?
    def parse_from(lines, first)
      return if lines[first].match?(PLACEHOLDER)

      (first...lines.size).each do |last|
        below = next_code(lines, last + 1)
        next if lines[last].end_with?("\\\n") || (below && lines[below].match?(CHAIN))
        # A line in the middle of a body ends nothing, and parsing up to each takes quadratic time.
        next if last > first && below && [last, below].all? { |index| deeper?(lines[index], lines[first]) }

        nodes = parse(lines[first..last].join)
        return [last, nodes] if nodes
      end
      nil
    end

    # A statement that does not parse keeps its indented body, which must not run by itself.
    #: (Array[String], Integer) -> Integer
    def last_indented_line(lines, first)
      last = first
      while (below = next_code(lines, last + 1))
        break unless deeper?(lines[below], lines[first]) || lines[below].match?(CLOSER)

        last = below
      end
      last
    end

    #: (String, String) -> bool
    def deeper?(line, other) = line[/\A */].size > other[/\A */].size

    # Cuts a line such as `a = 1; a + 1` at the semicolon before each node. The tree omits the
    # parentheses of `(a; b)`, so a cut is made only after code that parses.
    #: (String, Integer, Array[untyped]) -> Array[Statement]
    def split(code, line, nodes)
      return [Statement.new(code, line, nodes)] if nodes.size < 2 || code.include?("\n")

      start = 0
      cuts = nodes.drop(1).filter_map { |node| code.b.rindex(';', node.first_column) }
      [*cuts.uniq, code.bytesize].filter_map do |cut|
        part = code.byteslice(start...cut).strip
        found = parse(part) or next
        start = cut + 1
        Statement.new(part, line, found)
      end
    end
  end
end
