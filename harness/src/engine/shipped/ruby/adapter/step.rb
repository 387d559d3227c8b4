# frozen_string_literal: true

# Runs the statements of a step, and reports the facts about them.

module Semeq
  # One request to run code.
  class Step
    # What irb puts before a value.
    ECHO = '=> '
    VALUELESS = /\A\s*(def|class|module|while|until|for)\b/
    PRINT = /\b(puts|print|printf|pp?|write)\b/
    WARNING = /\A\s*(warn\b|\$stderr\.)/
    RANDOM = /\b(rand|sample|shuffle|SecureRandom|object_id|Time\.now|DateTime\.now|Date\.today)\b/
    # How often, in seconds, the output of threads is polled.
    POLL = 0.005

    #: (Session, Hash[String, untyped]) -> void
    def initialize(session, request)
      @session = session
      @request = request
      @tolerated = request['tolerate'] || []
      @earlier_output = +''
      @output = +''
      @passed_over = []
      @statements = statements(request['code'])
      @statement = @statements.last
    end

    #: () -> Hash[Symbol, untyped]
    def reply
      facts = outcome
      @output << @session.capture.output
      errors = @session.capture.errors
      facts[:output] = @earlier_output + @output unless @output.empty? && @earlier_output.empty?
      facts[:last_output] = @output unless @earlier_output.empty?
      facts.update(prints: true, error_output: errors) if @statement&.code&.match?(WARNING)
      facts[:passed_over] = @passed_over unless @passed_over.empty?
      @request['code'].match?(RANDOM) ? facts.update(random: true) : facts
    end

    private

    # A single line needs no splitting. A chain such as `.sum` is parsed as `_.sum`.
    #: (String) -> Array[Statement]
    def statements(code)
      return [] if code.empty?
      return [Statement.new(code, 1)] unless code.match?(/[\n;]/)
      return @session.statements(code) unless code.match?(Statements::CHAIN)

      @session.statements("_#{code.lstrip}").tap { |all| all[0].code = all[0].code[1..] }
    end

    #: () -> Hash[Symbol, untyped]
    def outcome
      return { value: '', result: 'absent' } if @statements.empty?

      # Like a script, code that does not parse does nothing but raise.
      broken = @statements.find(&:broken) unless @tolerated.include?('syntax')
      @statements[...-1].each { |statement| run_early(statement) } unless broken
      @statement = broken || @statements.last
      value = @session.run(@statement.code)
      wait_for_output
      describe(value)
    rescue Exception => e # rubocop:disable Lint/RescueException -- An example may raise anything.
      { error: error(e) }
    end

    #: (Statement) -> void
    def run_early(statement)
      @statement = statement
      @session.run(statement.code)
    rescue Exception => e # rubocop:disable Lint/RescueException -- An example may raise anything.
      described = error(e)
      raise unless @tolerated.include?(described[:class])

      @passed_over << described
    ensure
      @earlier_output << @session.capture.output
      @session.capture.errors
    end

    #: (Exception) -> Hash[Symbol, untyped]
    def error(exception)
      early = !@statement.equal?(@statements.last)
      { **@session.describe(exception, @statement.code), line: @statement.line, early: early }
    end

    # Lets threads print the lines that are expected and have not come.
    #: () -> void
    def wait_for_output
      @output << @session.capture.output
      wanted = @request['wait_lines']
      return unless wanted && (@request['expected_output'] || @statement.code.match?(PRINT))

      deadline = now + (0.8 * @request['timeout'])
      while Thread.list.size > 1 && (@earlier_output + @output).count("\n") < wanted && now < deadline
        Kernel.sleep(POLL)
        @output << @session.capture.output
      end
    end

    #: () -> Float
    def now = Process.clock_gettime(Process::CLOCK_MONOTONIC)

    #: (untyped) -> Hash[Symbol, untyped]
    def describe(value)
      @session.remember(value) if @request['transcript']
      return { value: '' } if @request['discard']

      facts = { value: "#{ECHO if @request['transcript']}#{Semeq.inspected(value)}" }
      facts[:result] = 'none' if nil.equal?(value)
      return facts if facts[:value] == @request['expected']

      facts[:result] = 'absent' if @statement.code.match?(VALUELESS)
      text = Tree.text_of(value, @session.infer?)
      { **facts, text: text, **(@request['expected'] ? trees(value, text) : {}) }.compact
    end

    # A string that spells an object, such as "#<Crate:0x01>", is compared as that object is.
    #: (untyped, String?) -> Hash[Symbol, untyped]
    def trees(value, text)
      tree = Tree.new(@request, @session.infer?)
      { tree: { or: [tree.of(value)], shown: text&.start_with?('#<') ? [text] : [] },
        printed_trees: @output.empty? ? [] : [tree.printed(@output, @session.capture.last_put)] }
    end
  end
end
