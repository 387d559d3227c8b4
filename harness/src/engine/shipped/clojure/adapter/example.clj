(ns semeq.example
  "Runs a document's code, and reports the facts about each step."
  (:require [clojure.string :as string]
            [semeq.forms :as forms]
            [semeq.library :as library]
            [semeq.state :as state]
            [semeq.tree :refer [tree]]
            [semeq.watchdog :as watchdog])
  (:import (clojure.lang Agent)
           (java.util.concurrent ThreadPoolExecutor)))

(def ^:private max-elements "How much of a sequence is printed, since it may be endless." 10000)

(def ^:private absent-input
  #{"FileNotFoundException" "NoSuchFileException" "UnknownHostException" "ConnectException" "SocketException"})

(defn- causes [error]
  (take-while some? (iterate ex-cause error)))

(defn- classify
  "The class of an error, and the name that it is about."
  [error kind message]
  (let [group #(second (re-find % message))
        lacking (some-> (group #"^Could not locate (\S+)__init") (string/replace "/" ".") (string/replace "_" "-"))
        unknown (or (group #"^Unable to resolve (?:symbol|classname|var): (\S+)")
                    (group #"^No such namespace: (\S+)")
                    (when (= "ClassNotFoundException" kind) message))]
    (cond
      lacking [(if (library/own? lacking) "load" "module") lacking]
      (some #(identical? % @state/failed-load) (causes error)) ["load"]
      unknown ["unbound" unknown]
      (re-find #"^(No such var|No matching (method|field|ctor)|Unable to find static|\S+ does not exist$)" message)
      ["missing"]
      (absent-input kind) ["file"]
      :else ["raised"])))

(defn describe-error
  "An error as the protocol describes it. As at the REPL, that is its root cause."
  [error]
  (let [^Throwable cause (last (causes error))
        kind (.getSimpleName (class cause))
        message (str (.getMessage cause))
        [error-class subject] (classify error kind message)]
    {:kind kind :message message :class error-class :name subject}))

(defn- refer-repl-tools!
  "Refers the REPL's tools, such as `pprint`, if the code calls one. They are slow to load."
  [code]
  (when-let [[_ called] (re-find #"\((clojure\.pprint/|(?:pprint|pp|doc|source|dir|apropos)(?=[\s)]))" code)]
    (cond
      (= "clojure.pprint/" called) (require 'clojure.pprint)
      (resolve (symbol called)) nil
      :else (require [(if (#{"pprint" "pp"} called) 'clojure.pprint 'clojure.repl) :refer [(symbol called)]]))))

(defn- forget-unbound!
  "A definition that fails leaves a var with no value, which would hide that the name is unbound."
  [form]
  (doseq [defined (map symbol (forms/defined form))
          :let [found (get (ns-interns *ns*) defined)]
          :when (and found (not (bound? found)))]
    (ns-unmap *ns* defined)))

(def ^:private clock-shift (some-> (System/getenv "SEMEQ_CLOCK_SHIFT") Long/parseLong))

(defn- with-shifted-clock
  "For a rerun, code that reads a shifted clock. The JVM's own cannot be moved, so a library's is not."
  [code]
  (if clock-shift
    (let [clock (format "(java.time.Clock/offset (java.time.Clock/systemDefaultZone) (java.time.Duration/ofSeconds %d))"
                        clock-shift)
          millis (str "(.millis " clock ")")]
      (-> code
          (string/replace #"\(((?:java\.time\.)?(?:Instant|(?:Local|Zoned|Offset)\w+|Year\w*|MonthDay)/now)\)"
                          (str "($1 " clock ")"))
          (string/replace #"\(((?:java\.util\.)?Date\.)\)" (str "($1 " millis ")"))
          (string/replace "(System/currentTimeMillis)" millis)))
    code))

(defn- run-form
  "The `:value` of a form, or its `:error`."
  [{:keys [code form line]}]
  (let [failure (fn [error overrides]
                  (set! *e error)
                  {:error (merge (describe-error error) {:line line} overrides)})
        read-form (try {:form (read-string {:read-cond :allow} (with-shifted-clock code))}
                       (catch Exception error (failure error {:class "syntax"})))]
    (if (:error read-form)
      read-form
      (try
        (refer-repl-tools! code)
        {:value (eval (:form read-form))}
        (catch Throwable error
          (forget-unbound! form)
          (failure error nil))))))

(defn- busy?
  "Whether a future, an agent or a thread of the document's is at work."
  []
  (or (some #(and (instance? ThreadPoolExecutor %) (pos? (.getActiveCount ^ThreadPoolExecutor %)))
            [Agent/soloExecutor Agent/pooledExecutor])
      (some #(re-find #"^(Thread|async-\w+)-" (.getName ^Thread %)) (keys (Thread/getAllStackTraces)))))

(defn- awaited-output
  "The last form's output, once other threads have printed the lines that are expected."
  [request code earlier]
  (let [wanted (when (or (request "expected_output") (re-find #"\((println|print|printf|prn?|pprint)\s" code))
                 (request "wait_lines"))
        deadline (+ (System/nanoTime) (* 0.8e9 (request "timeout")))]
    (loop [output (watchdog/take-output!)]
      (if (and wanted
               (< (count (re-seq #"\n" (str earlier output))) wanted)
               (< (System/nanoTime) deadline)
               (busy?))
        (do (Thread/sleep 5) (recur (str output (watchdog/take-output!))))
        (str output (watchdog/take-output!))))))

(defn- print-length
  "Where dots only end sequences, no more is printed than is expected: the rest may be slow, or overflow."
  [expected]
  (let [gaps (re-seq #"(?:\.\.\.|…)\s*([)\]])?" (str expected))]
    (or *print-length* (if (and gaps (every? second gaps)) (count (re-seq #"[^\s,]+" expected)) max-elements))))

(defn- printed [value expected]
  (binding [*print-length* (print-length expected)]
    (pr-str value)))

(defn- text-of
  "The content of a string, and under inference the text of an object that has its own."
  [value infer?]
  (cond
    (string? value) value
    (or (not infer?) (nil? value) (coll? value) (ident? value) (number? value) (boolean? value)) nil
    (not= Object (.getDeclaringClass (.getMethod (class value) "toString" (make-array Class 0)))) (str value)))

(defn- comparisons
  "The facts that compare a value with the expectation. A definition also has the value that it binds."
  [request {:keys [form]} value shown output]
  (let [expected (request "expected")
        definition? (and (var? value) (forms/defined form))
        bound (when (and definition? (not (string/starts-with? expected "#'"))) [@value])
        text (text-of value (request "infer"))]
    {:text text
     :result (cond (nil? value) "none" (and definition? (fn? @value)) "absent")
     :tree {:or (binding [*print-length* (print-length expected)]
                  (into [shown] (map #(tree % (request "depth" 1))) (cons value bound)))}
     :printed_trees (when (seq output) [output])}))

(defn- last-facts
  "Runs the last form, and prints its value, which is when a lazy sequence does its work."
  [request form earlier]
  (let [{:keys [value error] :as outcome} (run-form form)
        expected (request "expected")
        shown (try (when-not error (if (request "discard") "" (printed value expected)))
                   (catch Throwable thrown (assoc (describe-error thrown) :line (:line form))))
        output (awaited-output request (:code form) earlier)]
    (when-not error
      (set! *3 *2)
      (set! *2 *1)
      (set! *1 value))
    (assoc (cond
             error outcome
             (map? shown) {:error shown}
             (or (nil? expected) (= expected shown)) {:value shown :result (when (nil? value) "none")}
             :else (assoc (comparisons request form value shown output) :value shown))
           :random (some? (re-find #"\((rand|shuffle|random-|gensym|System/(currentTime|nano))|Date\.\)|/now\b"
                                   (request "code")))
           :output (not-empty (str earlier output))
           :last_output (when (seq earlier) output))))

(defn evaluate
  "The reply to a request to run code."
  [request]
  (loop [[form & later] (forms/top-level (request "code")), output "", passed-over nil]
    (cond
      (nil? form) {:value "" :result "absent"}
      (nil? later) (assoc (last-facts request form output) :passed_over passed-over)
      :else (let [error (some-> (:error (run-form form)) (assoc :early true))
                  output (str output (watchdog/take-output!))]
              (if (or (watchdog/stopping?) (and error (not-any? #{(:class error)} (request "tolerate"))))
                {:error error :output output :passed_over passed-over}
                (recur later output (if error (conj (vec passed-over) error) passed-over)))))))
