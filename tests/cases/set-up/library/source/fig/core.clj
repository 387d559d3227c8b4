(ns fig.core)

(def picked (atom 0))

(defmulti colour identity)
(defmethod colour :default [_] :green)

(defn weight [] 3)
