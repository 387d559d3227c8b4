(ns semeq.json
  "Reads and writes as much JSON as the protocol has."
  (:require [clojure.edn :as edn]
            [clojure.string :as string]))

(defn parse
  "A line of JSON as data. Without its colons and its `null`, it is EDN."
  [^String line]
  (edn/read-string
   (string/replace line #"\"(?:[^\"\\]++|\\.)*+\"|:|null" #(case % ":" " " "null" "nil" %))))

(defn- quoted [^String text]
  (str \" (string/replace text #"[\"\\\x00-\x1f]" #(format "\\u%04x" (int (first %)))) \"))

(defn encode
  "Data as JSON. An entry whose value is nil is left out."
  ^String [data]
  (cond
    (string? data) (quoted data)
    (map? data) (str "{"
                     (string/join "," (keep (fn [entry]
                                              (when (some? (val entry))
                                                (str \" (name (key entry)) "\":" (encode (val entry)))))
                                            data))
                     "}")
    (coll? data) (str "[" (string/join "," (map encode data)) "]")
    (nil? data) "null"
    :else (str data)))
