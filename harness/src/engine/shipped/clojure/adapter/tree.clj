(ns semeq.tree
  "Turns a value into the tree that semeq matches an expectation against. See docs/protocol.md."
  (:import (java.util List Map Set)))

(defn tree
  "The tree of a value down to a depth, with as many items of each collection as are printed.
  Anything but a collection is its printed form, which semeq reads."
  [value depth]
  (let [inner #(tree % (dec depth))
        items (fn [convert]
                (let [[head more] (split-at (if (neg? depth) 0 *print-length*) value)]
                  (cond-> (mapv convert head) (seq more) (conj -1))))]
    (cond
      (instance? Map value) {:map (items #(vector (inner (key %)) (inner (val %))))
                             :class (if (record? value) [(.getSimpleName (class value)) ""] [""])}
      (instance? Set value) {:set (items inner)}
      (or (sequential? value) (instance? List value)) (items inner)
      :else (pr-str value))))
