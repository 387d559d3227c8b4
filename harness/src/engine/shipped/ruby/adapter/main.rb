# frozen_string_literal: true

# Speaks semeq's protocol. Each document runs in a fork of this process, where the system has those.

require 'json'
require_relative 'session'

module Semeq
  # Answers requests, on streams that examples cannot reach.
  class Server
    CAN_FORK = Process.respond_to?(:fork)
    FEATURES = ['facts', 'trees', 'pipeline', 'statements', *('restart' unless CAN_FORK)].freeze
    # How often, in seconds, the output of a document is measured.
    WATCH_INTERVAL = 0.05

    #: () -> void
    def initialize
      Encoding.default_external = Encoding::UTF_8
      @requests = $stdin.dup.binmode
      @replies = $stdout.dup.binmode
      @replies.sync = true
      $stdin.reopen(File::NULL)
    end

    #: () -> void
    def run
      hello = receive or return
      @project = Project.new(hello['infer'])
      send_reply(hello, name: 'ruby', version: RUBY_VERSION, languages: ['ruby'], features: FEATURES)
      return serve(Capture.new) unless CAN_FORK

      loop { serve_in_fork }
    end

    private

    # Serves one document. Returns after a `reset`, and otherwise exits with the fork's status.
    #: () -> void
    def serve_in_fork
      capture = Capture.new
      from_fork, to_parent = IO.pipe
      waiter = Process.detach(fork { serve(capture) { to_parent.syswrite('.') } })
      abort 'the example printed too much' if overflows?(waiter, capture)
      was_reset = from_fork.read_nonblock(1, exception: false) == '.'
      [from_fork, to_parent, capture].each(&:close)
      return if was_reset

      warn "ruby ended: #{waiter.value}" if waiter.value.signaled?
      exit!(waiter.value.exitstatus || 1)
    end

    # Waits for a fork to end. Kills it and returns true if it prints too much.
    #: (Process::Waiter, Capture) -> bool
    def overflows?(waiter, capture)
      until waiter.join(WATCH_INTERVAL)
        next unless capture.full?

        Process.kill(:KILL, waiter.pid)
        return true
      end
      false
    end

    # Serves one document. No `at_exit` hook runs, since those start servers and test runners.
    #: (Capture) ?{ () -> void } -> void
    def serve(capture)
      capture.start
      session = Session.new(capture, @project)
      process = Process.pid
      while (request = receive) && request['op'] != 'reset'
        reply = session.answer(request)
        # If the example forked, only the original process may answer.
        exit!(0) unless Process.pid == process
        send_reply(request, reply)
      end
      yield if request && block_given?
      send_reply(request, {}) if request
      exit!(0)
    rescue StandardError => e
      STDERR.write(e.full_message) # rubocop:disable Style/GlobalStdStream -- $stderr is captured.
      exit!(1)
    end

    #: () -> Hash[String, untyped]?
    def receive
      line = @requests.gets("\n")
      line && ::JSON.parse(line)
    end

    #: (Hash[String, untyped], Hash[Symbol, untyped]) -> void
    def send_reply(request, reply)
      @replies.write("#{::JSON.generate({ id: request['id'], **reply }, max_nesting: false)}\n")
    end
  end
end

Semeq::Clock.shift
Semeq::Server.new.run
