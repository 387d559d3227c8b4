# frozen_string_literal: true

# Runs a document's code.

require_relative 'capture'
require_relative 'clock'
require_relative 'errors'
require_relative 'names'
require_relative 'project'
require_relative 'statements'
require_relative 'step'
require_relative 'tree'

module Semeq
  # A value as irb shows it.
  #: (untyped) -> String
  def self.inspected(value)
    can_inspect = Kernel.instance_method(:respond_to?).bind_call(value, :inspect)
    unicode(can_inspect ? value.inspect.to_s : Kernel.instance_method(:to_s).bind_call(value))
  end

  # The state of one document.
  class Session
    UNNEEDED = { value: '', unneeded: true }.freeze
    ASSIGNMENT = /\A\s*([a-z_]\w*)\s*=(?![=~>])/
    REQUIRE = /\A\s*require[ (]+['"]([^'"]+)['"]\)?\s*(#.*)?\z/
    SUBCLASS = /\A\s*class\s+(\w+)\s*<(?!<)/

    attr_reader :capture #: Capture

    #: (Capture, Project) -> void
    def initialize(capture, project)
      @capture = capture
      @project = project
      @errors = Errors.new(project)
      @scope = TOPLEVEL_BINDING
      @file = File.join(project.root, '(example)')
      @required = {}
    end

    #: (Hash[String, untyped]) -> Hash[Symbol, untyped]
    def answer(request)
      case request['op']
      when 'eval' then evaluate(request)
      when 'bind' then bind(request['name'])
      when 'statements' then { statements: describe_statements(request['codes']) }
      else { error: { kind: 'protocol', message: "unknown operation #{request['op']}" } }
      end
    end

    # Runs a statement and returns its value. One such as `.sum` applies to the previous value.
    #: (String) -> untyped
    def run(code)
      Clock.shift
      return @last = chain(code) if code.match?(Statements::CHAIN)

      @assigned = code[ASSIGNMENT, 1]
      @last = evaluate_code(code)
      # The first `require` of a feature is true, even if the adapter or set-up has loaded it.
      feature = code[REQUIRE, 1]
      feature && !@required.key?(feature) ? (@required[feature] = true) : @last
    end

    #: (String) -> Array[Statement]
    def statements(code) = Statements.new(@scope.local_variables).of(code)

    #: () -> bool
    def infer? = @project.infer?

    #: (untyped) -> void
    def remember(value) = @scope.local_variable_set(:_, value)

    #: (Exception, String) -> Hash[Symbol, untyped]
    def describe(error, code) = @errors.describe(error, code, @file)

    private

    #: (Hash[String, untyped]) -> Hash[Symbol, untyped]
    def evaluate(request)
      return UNNEEDED if request['unless_bound'] && Semeq.bound?(request['unless_bound'], @scope)

      Step.new(self, request).reply
    end

    #: (Array[String]) -> Array[Array[Hash[Symbol, untyped]]]
    def describe_statements(codes)
      parser = Statements.new
      codes.map { |code| parser.of(code).select(&:nodes).map { |statement| Names.new(statement).to_h } }
    end

    #: (String) -> Hash[Symbol, untyped]
    def bind(name)
      statement = @project.bind(name, @scope)
      statement ? { value: statement } : UNNEEDED
    rescue StandardError, ScriptError, SystemExit => e
      { error: { **describe(e, ''), class: 'load', name: @project.entry || name } }
    ensure
      @capture.output
    end

    #: (String) -> untyped
    def chain(code)
      @scope.local_variable_set(:_, @last)
      @scope.eval("#{"#{@assigned} = " if @assigned}_#{code.lstrip}", @file)
    end

    # Evaluates code. If the document defines one of its classes again with another superclass, the
    # new class replaces the old.
    #: (String) -> untyped
    def evaluate_code(code)
      @scope.eval(code, @file)
    rescue TypeError => e
      name = code[SUBCLASS, 1]
      is_clash = name && e.message == "superclass mismatch for class #{name}"
      raise unless is_clash && Object.const_source_location(name)&.first == @file

      Object.send(:remove_const, name)
      retry
    end
  end
end
