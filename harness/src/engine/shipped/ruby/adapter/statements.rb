# frozen_string_literal: true

# Cuts code into its top-level statements.

require 'ripper'

module Semeq
  # Some code, and its first line from 1. `broken` says that it does not parse.
  Statement = Struct.new(:code, :line, :broken)

  # The cutting. Ripper gives no places, so a statement is the fewest lines that parse.
  module Statements
    NO_CODE = /\A\s*(#|\z)/
    CHAIN = /\A\s*&?\.(?!\.)/
    CLOSER = /\A\s*((end|else|elsif|when|in|rescue|ensure)\b|[)\]}])/
    # Dots that stand for more code. They would parse, as a range that ends in the next line.
    PLACEHOLDER = /\A\s*(\.\.\.|…)\s*(#.*)?$/

    class << self
      #: (String) -> Array[Statement]
      def of(code)
        lines = code.lines
        statements = []
        first = 0
        while (first = next_code(lines, first))
          last = last_line(lines, first)
          broken = last.nil?
          last ||= last_indented_line(lines, first)
          statements.concat(split(Statement.new(lines[first..last].join.chomp, first + 1, broken)))
          first = last + 1
        end
        statements
      end

      #: (String) -> bool
      def parses?(code) = !Ripper.new(code).tap(&:parse).error?

      private

      #: (Array[String], Integer) -> Integer?
      def next_code(lines, from)
        from += 1 while lines[from]&.match?(NO_CODE)
        return if from >= lines.size
        return from unless lines[from].start_with?('=begin')

        close = (from...lines.size).find { |index| lines[index].start_with?('=end') }
        close ? next_code(lines, close + 1) : from
      end

      #: (Array[String], Integer) -> Integer?
      def last_line(lines, first)
        return if lines[first].match?(PLACEHOLDER)

        (first...lines.size).find do |last|
          next false if lines[last].end_with?("\\\n")

          below = next_code(lines, last + 1)
          # A line in the middle of a body ends nothing, and parsing up to each takes quadratic time.
          in_body = last > first && below && [last, below].all? { |index| deeper?(lines[index], lines[first]) }
          !in_body && !(below && lines[below].match?(CHAIN)) && parses?(lines[first..last].join)
        end
      end

      # The body of a statement that does not parse goes with it, lest it run on its own.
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

      # Cuts a line at the semicolons between its statements.
      #: (Statement) -> Array[Statement]
      def split(statement)
        code = statement.code
        return [statement] if statement.broken || !code.include?(';') || code.include?("\n")

        parts = [+'']
        Ripper.lex(code).each do |_place, kind, text|
          kind == :on_semicolon && parses?(parts.last) ? parts << +'' : parts.last << text
        end
        parts.grep_v(NO_CODE).map { |part| Statement.new(part.strip, statement.line) }
      end
    end
  end
end
