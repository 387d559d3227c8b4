# frozen_string_literal: true

# Classifies an exception: a mistake in the example, something absent, or an ordinary error.

module Semeq
  # Describes exceptions as the protocol does.
  class Errors
    ABSENT_INPUT = %w[
      Errno::ENOENT Errno::ECONNREFUSED Errno::ENETUNREACH Errno::EHOSTUNREACH Errno::EADDRNOTAVAIL SocketError
    ].freeze

    #: (Project) -> void
    def initialize(project)
      @project = project
    end

    # `code` is the statement that raised, and `file` the name under which it was run.
    #: (Exception, String, String) -> Hash[Symbol, untyped]
    def describe(error, code, file)
      message = Semeq.unicode(error.message.to_s)
      kind, name = classify(error, code, file)
      message = message.lines.first.sub(/\A.*?:\d+: /, '').chomp if kind == 'syntax'
      { kind: error.class.name || error.class.inspect, message: message, class: kind, name: name }.compact
    end

    private

    #: (Exception, String, String) -> [String, String?]
    def classify(error, code, file)
      return ['syntax'] if error.is_a?(SyntaxError) && error.message.start_with?(file)
      return absent_feature(error.path, error) if error.is_a?(LoadError) && error.path
      return ['load', @project.entry] if loading_project?(error)
      return unknown_name(error, code) if error.is_a?(NameError) && own?(error, file)

      [error.class.ancestors.any? { |type| ABSENT_INPUT.include?(type.name) } ? 'file' : 'raised']
    end

    #: (String, LoadError) -> [String, String]
    def absent_feature(feature, error)
      [@project.own?(feature) || loading_project?(error) ? 'load' : 'module', feature]
    end

    # Whether the error came out of the top level of one of the gem's files.
    #: (Exception) -> bool
    def loading_project?(error)
      lib = File.expand_path('lib/')
      return true if error.is_a?(SyntaxError) && error.message.start_with?(lib)

      (error.backtrace_locations || []).any? { |at| at.label == '<top (required)>' && at.path.start_with?(lib) }
    end

    # Whether the example itself used the unknown name. Frames of `method_missing` are passed over.
    #: (NameError, String) -> bool
    def own?(error, file)
      places = error.backtrace_locations || []
      places.find { |at| !at.label.end_with?('method_missing', 'const_missing') }&.path == file
    end

    #: (NameError, String) -> [String, String?]
    def unknown_name(error, code)
      is_bare = if error.message.start_with?('uninitialized constant')
                  !code.match?(/\w::#{error.name}\b/)
                else
                  TOPLEVEL_BINDING.receiver.equal?(error.receiver)
                end
      is_bare ? ['unbound', error.name.to_s] : ['missing']
    rescue ArgumentError
      # `NameError#receiver` raises this after `raise NameError`.
      ['raised']
    end
  end
end
