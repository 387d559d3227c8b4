(ns semeq.forms
  "Cuts code into its top-level forms, and finds the names that each binds and uses."
  (:require [clojure.string :as string])
  (:import (clojure.lang LineNumberingPushbackReader LispReader$Resolver)
           (java.io StringReader)
           (java.util.regex Pattern)))

(def ^:private lenient-resolver
  "Lets a form be read before the aliases in it exist."
  (reify LispReader$Resolver
    (currentNS [_] 'user)
    (resolveClass [_ class-name] class-name)
    (resolveAlias [_ alias-name] alias-name)
    (resolveVar [_ var-name] var-name)))

(defn- find-from
  "The end of the first match from an index on, or else the length of the text."
  [^Pattern pattern ^String text from]
  (let [matcher (.matcher pattern text)]
    (if (.find matcher (int from)) (.end matcher) (count text))))

(defn- read-first
  "The first form of a text and its `:code`, or its `:error` and all up to the next line that starts
  a list. Nothing in it is evaluated or constructed."
  [^String text]
  (try
    (binding [*reader-resolver* lenient-resolver *suppress-read* true *read-eval* false]
      (let [reader (LineNumberingPushbackReader. (StringReader. text) 256)
            [form code] (read+string {:eof ::end :read-cond :allow} reader)]
        (when-not (= ::end form) {:form form :code code})))
    (catch Exception error
      {:error error :code (subs text 0 (find-from #"\n(?=\()" text 0))})))

(defn top-level
  "The forms of some code, each with its `:line`."
  [^String code]
  (loop [from 0, line 1, forms []]
    (let [start (long (find-from #"(?:[\s,]++|;.*+)*+" code from))
          form (when (< start (count code)) (read-first (subs code start)))
          breaks #(count (re-seq #"\n" %))
          line (+ line (long (breaks (subs code from start))))]
      (if form
        (recur (+ start (count (:code form)))
               (+ line (long (breaks (:code form))))
               (conj forms (assoc form :line line)))
        forms))))

(defn- head [form]
  (when (and (seq? form) (symbol? (first form))) (name (first form))))

(defn- parts
  "A form and all in it that is not quoted."
  [form]
  (tree-seq #(and (coll? %) (not= "quote" (head %))) seq form))

(defn- locals
  "The patterns with which one list binds local names."
  [form]
  (let [first-vector #(first (filter vector? %))]
    (case (head form)
      ("let" "loop" "for" "doseq" "dotimes" "if-let" "when-let" "if-some" "when-some" "with-open")
      (mapcat (fn [[pattern value]] (if (= :let pattern) (take-nth 2 value) [pattern]))
              (partition 2 (first-vector form)))
      ("fn" "fn*" "defn" "defn-" "defmacro" "defmethod" "defrecord" "deftype" "defprotocol")
      (or (first-vector form) (map first-vector (filter seq? form)))
      ("catch" "as->") (take 1 (drop 2 form))
      nil)))

(defn- used
  "The free names of a form: of a qualified symbol its namespace, and any keyword that names a spec."
  [form]
  (let [all (parts form)
        local? (set (filter symbol? (parts (mapcat locals all))))]
    (distinct (keep #(cond
                       (qualified-keyword? %) (str %)
                       (or (not (symbol? %)) (local? %) (special-symbol? %)) nil
                       (string/starts-with? (name %) ".") nil
                       :else (or (namespace %) (string/replace (name %) #"\.$" "")))
                    all))))

(defn defined
  "The names that a form defines. A method counts as its multimethod, which is no use without it."
  [form]
  (let [subject (when (some-> (head form) (string/starts-with? "def")) (second form))]
    (when (ident? subject)
      (map str (case (head form)
                 ("defrecord" "deftype") [subject (str "->" subject) (str "map->" subject)]
                 "defprotocol" (cons subject (keep head (drop 2 form)))
                 [subject])))))

(defn- import-of
  "The statement that does what one argument of `require`, `use` or `import` does."
  [verb spec]
  (let [elements (if (coll? spec) spec [spec])
        pairs (partition 2 1 (tree-seq coll? seq elements))
        after (fn [options] (keep #(when (options (first %)) (second %)) pairs))
        referred (after #{:refer :only})
        wildcard? (if (= "use" verb) (empty? referred) (some #{:all} referred))]
    {:code (str "(" verb " '" (pr-str spec) ")")
     :kind (if wildcard? "wildcard" "import")
     :binds (if (= "import" verb)
              (map #(peek (string/split (str %) #"\.")) (if (coll? spec) (rest spec) elements))
              (map str (concat (take 1 elements) (after #{:as :as-alias}) (mapcat #(when (coll? %) %) referred))))}))

(defn- imports
  "The imports of a form, one for each library. Those of an `ns` leave the namespace as it is."
  [form]
  (let [clauses (if (= "ns" (head form)) (filter seq? form) [form])]
    (mapcat (fn [clause]
              (when-let [verb (and (seq? clause) (ident? (first clause))
                                   (#{"require" "use" "import"} (name (first clause))))]
                (map #(import-of verb (if (= "quote" (head %)) (second %) %))
                     (remove keyword? (rest clause)))))
            clauses)))

(defn- describe [{:keys [form code line]}]
  (try
    (let [binds (defined form)]
      (mapv #(assoc % :line line)
            (or (seq (imports form))
                [{:code code
                  :binds binds
                  :uses (doall (used form))
                  :kind (if binds "declaration" "other")}])))
    ;; A form may be a sketch, with dots where its bindings would be.
    (catch IllegalArgumentException _ nil)))

(defn statements
  "The statements of some code, as the protocol describes them."
  [code]
  (mapcat describe (remove :error (top-level code))))
