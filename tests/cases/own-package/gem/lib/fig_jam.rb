module FigJam
  Jar = Struct.new(:grams)

  def self.weight = 3
end

String.define_method(:jam) { "#{self} jam" }
