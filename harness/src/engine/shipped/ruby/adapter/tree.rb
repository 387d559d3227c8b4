# frozen_string_literal: true

# Turns a value into the tree that semeq matches an expectation against. See docs/protocol.md.

module Semeq
  # Makes the tree of one value, as far as a request needs it.
  class Tree
    # The most items in a tree, beside those that the expectation spells.
    MAX_ITEMS = 1_000_000

    # The content of a string, and under inference the text of an object that has its own.
    #: (untyped, bool) -> String?
    def self.text_of(value, infer)
      case value
      when String then Semeq.unicode(value)
      when Array, Hash, Symbol, Integer, Float, true, false, nil then nil
      when Kernel
        has_own = infer && Kernel.instance_method(:method).bind_call(value, :to_s).owner != Kernel
        Semeq.unicode(value.to_s.to_s) if has_own
      end
    end

    #: (Hash[String, untyped], bool) -> void
    def initialize(request, infer)
      @request = request
      @infer = infer
      @length = request['expected'].bytesize
      @items_left = MAX_ITEMS + (2 * @length)
    end

    #: (untyped, ?Integer) -> untyped
    def of(value, level = 0)
      case value
      when String then value.length > @length ? {} : Semeq.inspected(String.new(value))
      when Symbol, Integer, Float, true, false, nil then Semeq.inspected(value)
      when Array then { sequence: ends(value.to_a, level) { |item| of(item, level + 1) }, **shown(value) }
      when Hash then { map: ends(value.to_a, level) { |pair| pair.map { |part| of(part, level + 1) } }, **shown(value) }
      when Numeric then { or: value.real? ? [Float(value).inspect, "#{Float(value)}r"] : [], **shown(value) }
      else shown(value)
      end
    rescue StandardError
      {}
    end

    # The values that an output shows: its text as `p` writes one, and what `puts` was last given,
    # if that accounts for all of it.
    #: (String, untyped) -> untyped
    def printed(output, given)
      is_given = [Array, Symbol].any? { |type| given.is_a?(type) } && [given].join("\n") == output.chomp
      { or: [output.chomp, *([of(given)] if is_given)] }
    rescue StandardError
      output.chomp
    end

    private

    # An object stands for its `inspect`, and for `#<Class>`.
    #: (untyped) -> Hash[Symbol, untyped]
    def shown(value)
      return {} if [Array, Hash].include?(Kernel.instance_method(:class).bind_call(value))

      text = Semeq.inspected(value)
      { shown: [text, *text[/\A#<[A-Z]\w*(::\w+)*(?=[>\s:])/]&.+('>')], text: Tree.text_of(value, @infer) }
    end

    # The first and the last items, and between them the number of the others.
    #: (Array[untyped], Integer) { (untyped) -> untyped } -> Array[untyped]
    def ends(all, level, &convert)
      width = [@request['whole'] ? @items_left : @length, @items_left / 2].min
      width = 0 if level > @request.fetch('depth', 1)
      omitted = all.size - (2 * width)
      @items_left -= [all.size, 2 * width].min
      omitted.positive? ? [*all.first(width).map(&convert), omitted, *all.last(width).map(&convert)] : all.map(&convert)
    end
  end
end
