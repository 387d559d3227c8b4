(ns semeq.state
  "Keeps documents apart within one JVM, by undoing their changes. Loaded libraries stay.

  The state is a map of cells: namespaces, vars, the atoms in vars, and the methods of multimethods."
  (:import (clojure.lang Agent Atom MultiFn Namespace Var)
           (java.util HashMap Properties)))

(defn- cells ^HashMap []
  (let [found (HashMap.)]
    (doseq [^Namespace space (all-ns)
            :when (not (.startsWith (str space) "semeq."))]
      (.put found space true)
      (run! (fn [^Var cell]
              (when (and (var? cell) (identical? space (.ns cell)))
                (let [root (.getRawRoot cell)]
                  (.put found cell root)
                  (cond
                    (instance? Atom root) (.put found root @root)
                    (instance? MultiFn root) (run! #(.put found [root (key %)] (val %)) (methods root))))))
            (vals (.getMappings space))))
    found))

(defn- changed
  "The entries of `newer` that `older` lacks."
  [^HashMap older newer]
  (filterv #(not (and (.containsKey older (key %)) (identical? (val %) (.get older (key %))))) newer))

(def ^:private ^HashMap baseline "The state with no document's changes." (HashMap.))
(def ^:private properties (.clone (System/getProperties)))

(def loading? "Whether a library is being loaded." (atom false))
(def failed-load "The last error that came out of a library as it loaded." (atom nil))
(def ^:private half-loaded? "Whether the loading of a library was cut short." (atom false))

(defn- load-into-baseline
  "Loads libraries, and adds what that changes to the baseline."
  [load-paths paths]
  (if-not (compare-and-set! loading? false true)
    (apply load-paths paths)
    (let [before (cells)]
      (try
        (apply load-paths paths)
        (catch Throwable error
          (reset! failed-load error)
          (when-not (instance? java.io.FileNotFoundException error) (reset! half-loaded? true))
          (throw error))
        (finally
          (reset! loading? false)
          (run! #(.put baseline (key %) (val %)) (changed before (cells))))))))

(defn record!
  "Takes the present state as that in which each document starts."
  []
  (remove-ns 'user)
  (alter-var-root #'load (fn [load-paths] (fn [& paths] (load-into-baseline load-paths paths))))
  (.putAll baseline (cells)))

(defn- remove! [cell]
  (cond
    (instance? Namespace cell) (do (remove-ns (ns-name cell))
                                   (dosync (alter @#'clojure.core/*loaded-libs* disj (ns-name cell))))
    (var? cell) (.unmap (.ns ^Var cell) (.sym ^Var cell))
    (vector? cell) (apply remove-method cell)))

(defn- put! [cell value]
  (cond
    (var? cell) (.bindRoot ^Var cell value)
    (vector? cell) (.addMethod ^MultiFn (first cell) (second cell) value)
    (instance? Atom cell) (reset! cell value)))

(defn restore!
  "Goes back to the baseline, and says whether that was possible."
  []
  (let [present (cells)
        differences (changed present baseline)]
    (run! remove! (remove #(.containsKey baseline %) (keys present)))
    (run! #(put! (key %) (val %)) differences)
    (System/setProperties (.clone ^Properties properties))
    (and (not @half-loaded?)
         ;; After `shutdown-agents`, no future or agent can run.
         (not (.isShutdown Agent/soloExecutor))
         (not-any? #(instance? Namespace (key %)) differences))))
