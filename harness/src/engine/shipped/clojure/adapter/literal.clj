(ns semeq.literal
  "Reads an expectation as a literal, and compares it with a printed value as data."
  (:require [clojure.string :as string])
  (:import (java.io PushbackReader StringReader)
           (java.util.regex Pattern)))

(def ^:private gap? #{'... '…})

(defn- object
  "The start of an object's printed form, without its package and the numbers that vary by run."
  [class-name content]
  (str "#object [" (string/replace class-name #".*\.|\d+" "") " "
       (string/replace (str content) #"[\w.$]+@\p{XDigit}+" "@")))

(defn- readable
  "The text with each record as a tagged literal, each object in one form however old its notation,
  and dots apart from the element before them."
  [text]
  (string/replace text
                  #"\"(?:[^\"\\]++|\\.)*+\"|\\.|#(?:[\w-]+\.)*([A-Z]\w*)(?=\s*\{)|#object\s*\[([^\s\]]+) 0x\w+ (\"(?:[^\"\\]++|\\.)*+\")?|#<([\w.$]+) ([^>]*)>|\.\.\.(?=[)\]}])"
                  (fn [[all record class-name content old-class-name old-content]]
                    (cond
                      record (str "#record/" record " ")
                      class-name (object class-name content)
                      old-class-name (str (object old-class-name (pr-str old-content)) "]")
                      (= "..." all) " ..."
                      :else all))))

(defn- with-even-maps
  "Dots in a map stand for entries, so they need a value."
  [text]
  (string/replace text #"\"(?:[^\"\\]++|\\.)*+\"|(\.\.\.|…)\s*\}" #(if (second %) "... ...}" (first %))))

(defn- read-one [text]
  (try
    (binding [*read-eval* false *data-readers* {} *default-data-reader-fn* tagged-literal]
      (let [reader (PushbackReader. (StringReader. text))
            form (read reader)]
        (when (= ::end (read reader false ::end)) [form])))
    (catch Exception _ nil)))

(defn parse
  "A vector of the one form that a text is, or nil."
  [text]
  (let [text (readable text)]
    (or (read-one text) (read-one (with-even-maps text)))))

(declare same?)

(defn- same-elements? [wanted actual]
  (cond
    (empty? wanted) (empty? actual)
    (gap? (first wanted)) (some #(same-elements? (rest wanted) %)
                                (take (inc (count actual)) (iterate rest actual)))
    :else (and (seq actual)
               (same? (first wanted) (first actual))
               (recur (rest wanted) (rest actual)))))

(defn- same-members?
  "Compares sets, or the entries of maps."
  [wanted actual]
  (let [listed (remove #(gap? (if (map-entry? %) (key %) %)) wanted)]
    (and (or (< (count listed) (count wanted)) (= (count wanted) (count actual)))
         (every? (fn [member] (some #(same? member %) actual)) listed))))

(defn same?
  "Whether a form is another, but for what its dots leave out. A record is also the map of its fields."
  [wanted actual]
  (cond
    (or (= wanted actual) (gap? wanted)) true
    (and (seq? wanted) (= 'quote (first wanted)) (same? (second wanted) actual)) true
    (tagged-literal? actual) (if (tagged-literal? wanted)
                               (and (= (:tag wanted) (:tag actual)) (same? (:form wanted) (:form actual)))
                               (and (= "record" (namespace (:tag actual))) (same? wanted (:form actual))))
    (sequential? wanted) (and (sequential? actual) (same-elements? wanted actual))
    (map? wanted) (and (map? actual) (same-members? wanted actual))
    (set? wanted) (and (set? actual) (same-members? wanted actual))
    (or (instance? Pattern wanted) (float? wanted)) (= (pr-str wanted) (pr-str actual))
    :else false))

(defn equals
  "What a text equals: the `value` or one of its printed forms `shown`, its `text`, or the `output`.
  Nil if it is no literal. A bare word is none, since it may be the content of a string."
  [written value shown text ^String output]
  (when-let [[wanted] (parse written)]
    (when-not (symbol? wanted)
      (let [finite? (not (string/includes? (first shown) "..."))
            shows? #(some->> (parse %) (some (partial same? wanted)))
            printed (string/trim-newline output)]
        (cond-> []
          (or (some shows? shown) (and finite? (= wanted value))) (conj "value")
          (and text (= text wanted)) (conj "text")
          (and (seq output) (or (= wanted output) (= wanted printed) (shows? printed))) (conj "printed"))))))
