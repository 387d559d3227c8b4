(ns semeq.watchdog
  "Collects what examples print, and stops those that run too long or print too much.

  A JVM from version 20 on stops only a thread that waits. For any other, the process must end."
  (:require [semeq.state :as state])
  (:import (java.io ByteArrayOutputStream OutputStreamWriter PrintStream)))

(def ^:private max-bytes (* 8 1024 1024))
(def ^:private interval-ms 20)
(def ^:private max-stops "How often a thread is told to stop before it is given up." 25)
(def ^:private max-loading-ms "How long a step may load libraries beyond its time limit." 60000)

(def ^:private ^ByteArrayOutputStream buffer (ByteArrayOutputStream.))
(def ^:private stream (PrintStream. buffer true "UTF-8"))

(defn capture!
  "Makes the buffer the standard output of every thread."
  []
  (System/setOut stream)
  (alter-var-root #'*out* (constantly (OutputStreamWriter. ^PrintStream stream "UTF-8"))))

(defn take-output!
  "What has been printed since the last call."
  ^String []
  (.flush ^java.io.Writer (.getRawRoot #'*out*))
  (locking buffer
    (let [text (.toString buffer "UTF-8")]
      (.reset buffer)
      text)))

(def ^:private watched
  "The example that runs: its thread, its limits, the time that it has taken, and why it must stop."
  (atom nil))

(defn- exceeded-limit [{:keys [seconds started loading-ms]}]
  (cond
    (> (- (/ (- (System/nanoTime) started) 1e6) (min loading-ms max-loading-ms)) (* 1e3 seconds))
    (str "exceeded the time limit of " (.toPlainString (.stripTrailingZeros (bigdec seconds))) " s")
    (> (.size buffer) max-bytes) "printed too much"))

(defn- check! [elapsed-ms]
  (locking watched
    (when-let [{:keys [^Thread thread reason stops give-up] :as example} @watched]
      (cond
        (> stops max-stops) (give-up reason)
        reason (do (swap! watched update :stops inc)
                   (try (.stop thread) (catch UnsupportedOperationException _ (.interrupt thread))))
        :else (let [example (cond-> example @state/loading? (update :loading-ms + elapsed-ms))]
                (reset! watched (assoc example :reason (exceeded-limit example))))))
    (when (and (> (.size buffer) max-bytes) (:reason @watched true))
      (.reset buffer))))

(defn start!
  "Starts the thread that keeps the limits."
  []
  (let [watch #(let [before (System/nanoTime)]
                 (Thread/sleep (long interval-ms))
                 (check! (/ (- (System/nanoTime) before) 1e6))
                 (recur))]
    (doto (Thread. ^Runnable watch "semeq-watchdog")
      (.setDaemon true)
      (.start))))

(defn within
  "Calls `reply` under the limits, and returns its result or a `stopped` error. If it does not stop,
  `give-up` is called with the reason, on another thread."
  [seconds reply give-up]
  (reset! watched {:thread (Thread/currentThread) :seconds seconds :started (System/nanoTime)
                   :loading-ms 0 :stops 0 :give-up give-up})
  (let [answer (try (reply) (catch Throwable error error))
        reason (locking watched (:reason (first (reset-vals! watched nil))))]
    (Thread/interrupted)
    (cond
      reason (do (take-output!) {:error {:kind "stopped" :class "stopped" :message reason}})
      (instance? Throwable answer) (throw answer)
      :else answer)))

(defn stopping?
  "Whether the example is being stopped, so that no more of it should run."
  []
  (some? (:reason @watched)))
