# frozen_string_literal: true

# Reads an expectation as a literal, and compares it with a value as data.

require 'ripper'

module Semeq
  # The data that a text spells.
  class Literal
    # Stands for the elements or the entries that `...` leaves out.
    GAP = Object.new.freeze
    # An object as `inspect` shows it.
    Shown = Struct.new(:text)

    STRING = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/m
    OBJECT = /(?<object>\#<(?:"(?:[^"\\]|\\.)*"|\g<object>|=>|[^>])*+>)/m
    DOTS = /(?<=[\[{,>:])\s*(?:\.\.\.|…)(?:(?=\s*[,\]}])|(?<alone> *\n))/
    # One that is all of a text may be the content of a string, unless it starts with `::`.
    CONSTANT = /(?:\A::|(?<=[\[{,>\s]))(?<constant>(?:[A-Z]\w*::)*[A-Z]\w*)(?=\s*(?:[,\]}]|=>|\z))/
    # What Ruby shows, but cannot read without running code.
    UNREADABLE = /#{STRING}|#{OBJECT}|#{DOTS}|(?<![:\w])(?<number>Infinity|NaN)\b|#{CONSTANT}/
    ADDRESS = /:?0x\h*(?:\.\.\.|…)\h*|:?0x\h+|:(?=\.\.\.|…)/
    # The parser's nodes that run no code, beside its tokens.
    NODES = %i[
      program array hash assoclist_from_args bare_assoc_hash assoc_new string_literal string_content
      string_concat symbol_literal symbol dyna_symbol regexp_literal dot2 dot3 paren
      @int @float @rational @imaginary @CHAR @tstring_content @regexp_end @label @ident @const @kw @op
    ].freeze

    # The literal that a text is, if it is one.
    #: (String) -> Literal?
    def self.read(text)
      text = "##{text}" if text.match?(/\A<[A-Z].*>\z/m)
      stand_ins = {}
      source = with_stand_ins(text, stand_ins)
      tree = Ripper.sexp(source)
      return unless tree && tree[1].size == 1 && data?(tree)

      new(eval(source), stand_ins) # rubocop:disable Security/Eval -- It holds nothing but literals.
    rescue StandardError, SyntaxError
      nil
    end

    # Puts a symbol in the place of each thing that Ruby cannot read.
    #: (String, Hash[Symbol, untyped]) -> String
    def self.with_stand_ins(text, stand_ins)
      text.gsub(UNREADABLE) do |part|
        match = Regexp.last_match
        next part if part.start_with?('"', "'")
        next part == 'NaN' ? '(0.0/0)' : '1e999' if match[:number]

        symbol = :"semeq_stand_in_#{stand_ins.size}"
        shown = match[:object] || match[:constant]
        stand_ins[symbol] = shown ? Shown.new(shown) : GAP
        next " :#{symbol} " if shown

        "#{entry?(match.pre_match) ? " #{symbol}: nil" : " :#{symbol}"}#{',' if match[:alone]}"
      end
    end

    # Whether what follows a text is an entry of a hash.
    #: (String) -> bool
    def self.entry?(before)
      open = before.gsub(STRING, '')
      nil while open.gsub!(/\[[^\[\]{}]*\]|\{[^\[\]{}]*\}/, '')
      open.match?(/\{([^\[{]*,)?\s*\z/)
    end

    #: (untyped) -> bool
    def self.data?(node)
      case node
      in [:var_ref, [:@kw, 'nil' | 'true' | 'false', _]] then true
      in [:unary, :-@, [:@int | :@float, *]] then true
      in [:paren, [[:binary, [:@float, '0.0', _], :/, [:@int, '0', _]]]] then true
      in [Symbol => kind, *children] then NODES.include?(kind) && data?(children)
      in Array then node.all? { |child| data?(child) }
      else true
      end
    end
    private_class_method :with_stand_ins, :entry?, :data?

    #: (untyped, Hash[Symbol, untyped]) -> void
    def initialize(data, stand_ins)
      @data = data
      @stand_ins = stand_ins
    end

    #: (untyped) -> bool
    def value?(value) = same?(@data, value)

    # Whether it is a string with this content, or an object that is shown so.
    #: (String) -> bool
    def text?(text)
      shown = @stand_ins[@data]
      shown.is_a?(Shown) ? shows?(shown.text, text) : text == @data
    end

    # Whether printing it, or its `inspect`, gives this text.
    #: (String) -> bool
    def printed?(output)
      text = output.chomp
      return text?(text) || text?(output) if @data.is_a?(String) || @stand_ins.key?(@data)

      [@data].flatten.join("\n") == text || Literal.read(text)&.then { |read| value?(read.data) }
    end

    protected

    attr_reader :data #: untyped

    private

    # The literal decides how a value is compared, since a value may say that it equals anything.
    #: (untyped, untyped) -> bool
    def same?(wanted, value)
      case [@stand_ins.fetch(wanted, wanted), value]
      in [Shown => shown, _] then shows?(shown.text, Semeq.inspected(value))
      in [Array, Array] then same_elements?(wanted, value.to_a)
      in [Hash, Hash] then same_entries?(wanted, value.to_a)
      in [Float, Float] then wanted.eql?(value) || (wanted.nan? && value.nan?)
      in [Float, Numeric] then !value.integer? && same?(wanted, Float(value))
      in [String, String] then wanted == value || wanted.b == value.b
      in [Symbol | Integer | Rational | Complex | Range | Regexp | true | false | nil, _] then wanted.eql?(value)
      else GAP.equal?(@stand_ins[wanted])
      end
    end

    #: (untyped) -> bool
    def gap?(wanted) = wanted.is_a?(Symbol) && GAP.equal?(@stand_ins[wanted])

    # Each gap takes the fewest elements that let the run after it match.
    #: (Array[untyped], Array[untyped]) -> bool
    def same_elements?(wanted, values)
      runs = wanted.each_with_object([[]]) { |element, all| gap?(element) ? all << [] : all.last << element }
      return wanted.size == values.size && run_at?(wanted, values, 0) if runs.size == 1

      first, *middle, last = runs
      at = middle.reduce(first.size) do |from, run|
        start = (from..values.size).find { |index| run_at?(run, values, index) } or return false
        start + run.size
      end
      tail = values.size - last.size
      at <= tail && run_at?(first, values, 0) && run_at?(last, values, tail)
    end

    #: (Array[untyped], Array[untyped], Integer) -> bool
    def run_at?(run, values, start)
      start + run.size <= values.size && run.each_index.all? { |index| same?(run[index], values[start + index]) }
    end

    #: (Hash[untyped, untyped], Array[[untyped, untyped]]) -> bool
    def same_entries?(wanted, entries)
      gaps, listed = wanted.partition { |key, _| gap?(key) }
      left = entries.dup
      found = listed.all? do |key, value|
        index = left.index { |other_key, other| same?(key, other_key) && same?(value, other) }
        index && left.delete_at(index)
      end
      found && (left.empty? || !gaps.empty?)
    end

    # Compares the forms of objects, but for addresses, the layout, and what dots leave out. A class
    # alone stands for any of its instances.
    #: (String, String) -> bool
    def shows?(wanted, actual)
      return actual.match?(/\A#{wanted.chop}(>|\s|:[^:])/) if wanted.match?(/\A#<[A-Z]\w*(::\w+)*>\z/)

      wanted, actual = [wanted, actual].map { |text| gist(text) }
      parts = wanted.split(/,?(?:\.\.\.|…),?/, -1).map { |part| Regexp.escape(part) }
      first, *middle, last = parts
      actual.match?(/\A#{first}#{middle.map { |part| "(?>.*?#{part})" }.join}#{".*#{last}" if last}\z/m)
    end

    #: (String) -> String
    def gist(text)
      text.gsub(/"(?:[^"\\]|\\.)*"|#{ADDRESS}|\s+/) { |part| part.start_with?('"') ? part : '' }
    end
  end
end
