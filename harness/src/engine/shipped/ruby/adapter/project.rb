# frozen_string_literal: true

# Binds names from the project's own gem.

module Semeq
  # Whether a name, such as `x`, `A::B`, `A.b` or `A#b`, is defined in a binding.
  #: (String, Binding) -> bool
  def self.bound?(name, scope)
    owner, sign, method = name.partition(/[.#]/)
    return scope.eval("defined?(#{name})", __FILE__, __LINE__) ? true : false if sign.empty?
    return false unless bound?(owner, scope)

    owner = Object.const_get(owner)
    sign == '.' ? owner.respond_to?(method) : owner.method_defined?(method)
  rescue StandardError, ScriptError
    false
  end

  # The gem in the working folder.
  class Project
    attr_reader :root #: String

    #: (bool?) -> void
    def initialize(infer)
      @infer = infer ? true : false
      @root = Dir.pwd
      @lib = File.join(@root, 'lib')
      $LOAD_PATH.unshift(@lib) if infer
      # In a `folder` sandbox, examples work in a copy of the project.
      copy = ENV.delete('SEMEQ_SANDBOX_COPY')
      Dir.chdir(ENV['PWD'] = copy) if copy
    end

    #: () -> bool
    def infer? = @infer

    # Whether a feature is one of the gem's files, or would be in one of its folders.
    #: (String) -> bool
    def own?(feature)
      gem_features.include?(feature) || !Dir.glob("#{feature[%r{[^/]*}]}{.rb,/}", base: @lib).empty?
    end

    # Tries to define a name from the gem, and returns the code that did, such as `require 'shop'`.
    #: (String, Binding) -> String?
    def bind(name, scope)
      return if Semeq.bound?(name, scope)

      loaded = [entry, file_of(name)].compact.uniq.select do |feature|
        !Semeq.bound?(name, scope) && require(feature)
      end
      statements = loaded.map { |feature| "require '#{feature}'" }
      statements << export(name, scope) unless Semeq.bound?(name, scope)
      statements.compact.join('; ').then { |code| code unless code.empty? }
    end

    # The feature that loads the gem.
    #: () -> String?
    def entry
      features = gem_features
      files = Dir.glob('*.rb', base: @lib)
      features << File.basename(files[0], '.rb') if files.size == 1
      features.find { |feature| file?(feature) }
    end

    private

    # The features that are named after the gem.
    #: () -> Array[String]
    def gem_features
      gems = Dir.glob('*.gemspec', base: @root).map { |file| File.basename(file, '.gemspec') }
      gems.flat_map { |gem| [gem, gem.tr('-', '/'), gem.tr('-', '_')] }
    end

    #: (String) -> bool
    def file?(feature) = File.file?(File.join(@lib, "#{feature}.rb"))

    # The feature that is named after a constant: `shop/line_item` for `Shop::LineItem`.
    #: (String) -> String?
    def file_of(name)
      return unless name.match?(/\A[A-Z][\w:]*\z/)

      path = name.gsub('::', '/')
      [path.gsub(/(?<=[a-z\d])(?=[A-Z])/, '_'), path].map(&:downcase).find do |feature|
        file?(feature) || (!entry && gem_features.include?(feature))
      end
    end

    # Copies a constant of the gem's module to the top level, as in `Cart = Shop::Cart`.
    #: (String, Binding) -> String?
    def export(name, scope)
      return unless name.match?(/\A[A-Z]\w*\z/) && entry

      own = Object.constants.find { |constant| constant.to_s.casecmp?(entry[%r{[^/]*}].delete('_-')) }
      owner = own && Object.const_get(own)
      return unless owner.is_a?(Module) && owner.const_defined?(name, false)

      "#{name} = #{own}::#{name}".tap { |code| scope.eval(code) }
    end
  end
end
