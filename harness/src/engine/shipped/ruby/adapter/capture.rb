# frozen_string_literal: true

# Collects what examples print.

module Semeq
  # Any string as valid UTF-8.
  #: (String) -> String
  def self.unicode(text)
    text = ::String.new(text)
    text.force_encoding(Encoding::UTF_8) if [Encoding::BINARY, Encoding::US_ASCII].include?(text.encoding)
    text.encode(Encoding::UTF_8, invalid: :replace, undef: :replace).scrub
  end

  # Redirects standard output and error to files. Child processes inherit them, and unlike a pipe
  # a file cannot fill up.
  class Capture
    MAX_BYTES = 8 << 20

    # The last value that was given to `puts`.
    attr_accessor :last_put #: untyped

    #: () -> void
    def initialize
      @files = %w[output errors].map do |name|
        path = File.join(__dir__, name)
        # A process that an earlier document left running still writes to the deleted file.
        File.delete(path) if File.exist?(path)
        File.open(path, 'a+b')
      end
    end

    #: () -> void
    def start
      $stdout.reopen(@files[0].path, 'a').sync = true
      capture = self
      $stdout.define_singleton_method(:puts) { |*values| super(*values).tap { capture.last_put = values.last } }
      $stderr = File.open(@files[1].path, 'a')
      $stderr.sync = true
    end

    # What has been written to standard output since the last call.
    #: () -> String
    def output = take(@files[0])

    # What has been written to standard error since the last call.
    #: () -> String
    def errors = take(@files[1])

    #: () -> bool
    def full? = @files.any? { |file| file.size > MAX_BYTES }

    #: () -> void
    def close = @files.each(&:close)

    private

    #: (File) -> String
    def take(file)
      return '' if file.size.zero?

      file.rewind
      Semeq.unicode(file.read).tap { file.truncate(0) }
    end
  end
end
