(ns semeq.library
  "Finds the project's own namespaces, and binds names from them."
  (:require [clojure.string :as string])
  (:import (clojure.lang DynamicClassLoader RT)
           (java.io File)))

(defn- manifest [^String file]
  (try
    (binding [*read-eval* false] (read-string (slurp file)))
    ;; Its own tool reports a manifest that cannot be read. The usual folders may still serve.
    (catch Exception _ nil)))

(defn- in-project
  "A file of the real project, also where the working folder is the sandbox's copy of it."
  ^File [^String path]
  (let [^String root (or (System/getenv "SEMEQ_SANDBOX_PROJECT") (System/getProperty "user.dir"))]
    (if (.isAbsolute (File. path)) (File. path) (File. root path))))

(def ^:private folders
  (let [leiningen (second (drop-while (complement #{:source-paths}) (manifest "project.clj")))
        paths (concat (:paths (manifest "deps.edn")) leiningen)]
    (map in-project (or (seq (filter string? paths)) ["src" "resources"]))))

(defn class-loader
  "A loader that adds the project's folders and CLASSPATH, whichever of them the launcher left out."
  []
  (let [loader (DynamicClassLoader. (ClassLoader/getSystemClassLoader))
        entries (remove empty? (.split (str (System/getenv "CLASSPATH")) File/pathSeparator))]
    (run! #(.addURL loader (.toURL (.toURI ^File %)))
          (concat folders (map in-project entries)))
    loader))

(def ^:private sources
  "Each of the project's namespaces and its text, those with the shortest names first."
  (delay
    (->> (mapcat file-seq folders)
         (filter #(re-find #"\.cljc?$" (str %)))
         (map slurp)
         (keep #(when-let [found (re-find #"\(ns\s+(?:\^(?:\{[^}]*\}|\S+)\s+)*([^\s()]+)" %)]
                  [(second found) %]))
         (sort-by (fn [[space]] [(count (string/replace space #"\.core$" "")) space])))))

(defn own?
  "Whether a namespace is the project's, or would be in one of its folders."
  [space]
  (let [root #(first (string/split % #"\."))]
    (some #(= (root space) (root (first %))) @sources)))

(defn known?
  "Whether a name, as `semeq.forms` writes them, stands for anything in the present namespace."
  [^String text]
  (let [named (symbol text)]
    (or (.startsWith text ":")
        (find-ns named)
        (contains? (ns-aliases *ns*) named)
        (try (resolve named) (catch Exception _ nil)))))

(defn- libspec [^String text]
  (let [definition (re-pattern (str "\\(def(?!n-|method)\\S*\\s+(?:\\^(?!:private)(?:\\{[^}]*\\}|\\S+)\\s+)*\\Q"
                                    text "\\E\\s"))
        space-where (fn [fits?] (some #(when (fits? %) (symbol (first %))) @sources))
        short-name #(peek (string/split (string/replace % #"\.core$" "") #"\."))
        standard? (and (.startsWith text "clojure.")
                       (.getResource (RT/baseLoader) (str (string/replace text "." "/") ".clj")))]
    (or (when standard? (symbol text))
        (space-where #(= text (first %)))
        (some-> (space-where #(re-find definition (second %))) (vector :refer [(symbol text)]))
        (some-> (space-where #(= text (short-name (first %)))) (vector :as (symbol text))))))

(defn bind!
  "Runs the `require` that binds an unknown name, and returns its code, or nil if there is none."
  [text]
  (when-let [spec (and (not (known? text)) (libspec text))]
    (require spec)
    (str "(require '" spec ")")))
