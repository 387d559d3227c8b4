# frozen_string_literal: true

# Shifts the clock for a rerun.

module Semeq
  # The classes that read the clock.
  module Clock
    SHIFT = ENV.delete('SEMEQ_CLOCK_SHIFT').to_i

    # Prepended to the class methods of `Time`.
    module OfTime
      #: (**untyped) -> Time
      def now(**options) = new(**options)

      #: (*untyped, **untyped) -> Time
      def new(*fields, **options) = fields.empty? ? super + SHIFT : super
    end

    # Prepended to the class methods of `Date`.
    module OfDate
      #: (*untyped) -> Date
      def today(*) = Time.now.to_date
    end

    # Prepended to the class methods of `DateTime`.
    module OfDateTime
      #: (*untyped) -> DateTime
      def now(*) = Time.now.to_datetime
    end

    # Shifts the classes that have been loaded so far. Loading `date` here would bind its names.
    #: () -> void
    def self.shift
      return if SHIFT.zero?

      Time.singleton_class.prepend(OfTime)
      return unless Time.method_defined?(:to_datetime)

      Date.singleton_class.prepend(OfDate)
      DateTime.singleton_class.prepend(OfDateTime)
    end
  end
end
