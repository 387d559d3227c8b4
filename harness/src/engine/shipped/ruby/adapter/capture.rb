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

  # Files that stand in for standard output and error. A child process writes to them too, and no
  # pipe can fill up.
  class Capture
    MOST_BYTES = 8 << 20

    #: () -> void
    def initialize
      @files = %w[output errors].map do |name|
        path = File.join(__dir__, name)
        # What an earlier document left running keeps its own file.
        File.delete(path) if File.exist?(path)
        File.open(path, 'a+b')
      end
    end

    #: () -> void
    def start
      $stdout.reopen(@files[0].path, 'a').sync = true
      $stderr = File.open(@files[1].path, 'a')
      $stderr.sync = true
    end

    # What has been written to standard output since the last call.
    #: () -> String
    def output = take(@files[0])

    # Likewise for standard error.
    #: () -> String
    def errors = take(@files[1])

    #: () -> bool
    def full? = @files.any? { |file| file.size > MOST_BYTES }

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
