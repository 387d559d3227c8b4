# frozen_string_literal: true

# Finds the names that a statement binds and uses.

module Semeq
  # The names of one statement. Since `require` adds to what exists, a name may also be a path of
  # constants, `Class.method` or `Class#method`.
  class Names
    IMPORTS = %w[require require_relative include using].freeze
    # `a += 1` declares nothing, although it has the tree of `a = a + 1`.
    UPDATE = %r{\A\s*[@$]?[[:word:]]+\s*([-+*/%|&^]|\*\*|<<|>>)=}
    # The class of each type of literal node. Before Ruby 3.4, those in the second row are `:LIT`.
    LITERAL_CLASSES = {
      STR: String, DSTR: String, LIST: Array, ZLIST: Array, HASH: Hash,
      SYM: Symbol, INTEGER: Integer, FLOAT: Float, REGX: Regexp
    }.freeze

    #: (Statement) -> void
    def initialize(statement)
      @statement = statement
      @uses = []
      @assigned = []
      statement.nodes.each { |node| visit(node, false, []) }
    end

    # The statement as the protocol describes it.
    #: () -> Hash[Symbol, untyped]
    def to_h
      binds = @statement.code.match?(UPDATE) ? [] : bound_by(@statement.nodes.first).map(&:to_s)
      type, name = parts(@statement.nodes.first)
      kind = binds.empty? ? 'other' : 'declaration'
      kind = 'wildcard' if type == :FCALL && IMPORTS.include?(name.to_s)
      { code: @statement.code, line: @statement.line, binds: binds, uses: @uses.uniq - IMPORTS, kind: kind }
    end

    private

    # A node's type and children, to match against. Anything else has none.
    #: (untyped) -> Array[untyped]
    def parts(node) = node.is_a?(Statements::PARSER::Node) ? [node.type, *node.children] : []

    #: (untyped) -> Array[String | Symbol]
    def bound_by(node)
      case parts(node)
      in [:LASGN | :DASGN | :IASGN | :GASGN | :CDECL, Symbol => name, *] then [name]
      # `def URI` must not pass for the constant.
      in [:DEFN, /\A[^A-Z]/ => name, _] then [name]
      in [:CDECL | :CLASS | :MODULE, target, *] then [*path(target)]
      in [:OP_ASGN_OR, *, assignment] then parts(assignment).grep(Symbol).drop(1)
      in [:MASGN, _, list, rest] then [*list&.children, rest].flat_map { |target| bound_by(target) }
      in [:POSTARG, rest, list] then [rest, *list.children].flat_map { |target| bound_by(target) }
      else []
      end
    end

    # A constant such as `A::B`.
    #: (untyped) -> String?
    def path(node)
      case parts(node)
      in [:CONST | :COLON3, _] | [:COLON2, nil, _] then node.children.last.to_s
      in [:COLON2, outer, name] then path(outer)&.+("::#{name}")
      else nil
      end
    end

    # Within a class, only constants and global variables come from outside. `locals` are the
    # variables of the enclosing methods and blocks.
    #: (untyped, bool, Array[Symbol]) -> void
    def visit(node, in_class, locals)
      type, *children = parts(node)
      locals += children.first if type == :SCOPE
      children.each { |child| visit(child, in_class || %i[CLASS MODULE].include?(type), locals) }
      @assigned << children.first if type == :LASGN
      name = used_by(node, locals)&.to_s
      @uses << name if name && (!in_class || name.match?(/\A[A-Z$]/))
    end

    #: (untyped, Array[Symbol]) -> (String | Symbol)?
    def used_by(node, locals)
      case parts(node)
      in [:VCALL | :FCALL | :IVAR | :GVAR, name, *] then name
      in [:LVAR | :DVAR, name] then name unless locals.include?(name) || @assigned.include?(name)
      in [:CALL | :QCALL, receiver, /\A\w/ => name, _] then method_of(receiver, name)
      # The name in `class A`.
      in [:COLON2, nil, _] then nil
      else path(node)
      end
    end

    #: (untyped, Symbol) -> String?
    def method_of(receiver, name)
      type, value = parts(receiver)
      literal_class = type == :LIT ? value.class : LITERAL_CLASSES[type]
      literal_class ? "#{literal_class}##{name}" : path(receiver)&.+(".#{name}")
    end
  end
end
