# frozen_string_literal: true

# Finds the names that a statement binds and uses.

require 'ripper'

module Semeq
  # The names of one statement. Since `require` adds to what exists, a name may also be a path of
  # constants, `Class.method` or `Class#method`.
  class Names
    IMPORTS = %w[require require_relative include using].freeze
    LITERAL_CLASSES = {
      :string_literal => 'String', :symbol_literal => 'Symbol', :array => 'Array', :hash => 'Hash',
      :@int => 'Integer', :@float => 'Float'
    }.freeze

    # A statement as the protocol describes it.
    #: (Statement) -> Hash[Symbol, untyped]
    def self.describe(statement)
      node = Ripper.sexp(statement.code)&.dig(1, 0) || []
      { code: statement.code, line: statement.line, **new(node).to_h }
    end

    #: (Array[untyped]) -> void
    def initialize(node)
      @node = node
      @binds = bound_by(node)
      @uses = []
      visit(node, false)
    end

    #: () -> Hash[Symbol, untyped]
    def to_h
      kind = @binds.empty? ? 'other' : 'declaration'
      { binds: @binds, uses: @uses.uniq - IMPORTS, kind: import? ? 'wildcard' : kind }
    end

    private

    #: () -> bool
    def import?
      case @node
      in [:command, [:@ident, name, _], _] then IMPORTS.include?(name)
      in [:method_add_arg, [:fcall, [:@ident, name, _]], _] then IMPORTS.include?(name)
      else false
      end
    end

    #: (untyped) -> Array[String]
    def bound_by(node)
      case node
      in [:assign | :class | :module | :def | :rest_param, target, *] then bound_by(target)
      in [:opassign, target, [:@op, '||=', _], _] then bound_by(target)
      in [:massign, targets, _] then targets.flat_map { |target| bound_by(target) }
      in [:var_field | :const_ref, [_, name, _]] then [name]
      in [:@ident, name, _] then [name]
      in [:const_path_ref | :const_path_field, *] then [*path(node)]
      else []
      end
    end

    #: (untyped) -> String?
    def path(node)
      case node
      in [:var_ref | :top_const_ref, [:@const, name, _]] then name
      in [:const_path_ref | :const_path_field, outer, [:@const, name, _]] then path(outer)&.+("::#{name}")
      else nil
      end
    end

    # Within a class, only constants and global variables come from outside.
    #: (untyped, bool) -> void
    def visit(node, in_class)
      return unless node.is_a?(Array)

      node.each { |child| visit(child, in_class || node[0] == :class || node[0] == :module) }
      name = node[0].is_a?(Symbol) && used_by(node)
      @uses << name if name && (!in_class || name.match?(/\A[A-Z$]/))
    end

    #: (Array[untyped]) -> String?
    def used_by(node)
      case node
      in [:vcall | :fcall | :command, [_, name, _], *] then name
      in [:opassign, [:var_field, [_, name, _]], *] then name
      in [:var_ref, [:@ivar | :@gvar, name, _]] then name
      in [:var_ref, [:@ident, name, _]] then name if @binds.include?(name)
      in [:call | :command_call, receiver, _, [:@ident, name, _], *] then method_of(receiver, name)
      else path(node)
      end
    end

    #: (Array[untyped], String) -> String?
    def method_of(receiver, name)
      path(receiver)&.+(".#{name}") || LITERAL_CLASSES[receiver[0]]&.+("##{name}")
    end
  end
end
