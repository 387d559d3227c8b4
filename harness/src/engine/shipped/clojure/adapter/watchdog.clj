(ns semeq.watchdog
  "Collects what examples print, and stops those that run too long or print too much.

  A JVM from version 20 on stops only a thread that waits. The harness ends any other."
  (:import (java.io ByteArrayOutputStream OutputStreamWriter PrintStream)))

(def ^:private most-bytes (* 8 1024 1024))
(def ^:private interval-ms 20)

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

(def ^:private watched "The thread that runs an example, its limits, and why it is being stopped." (atom nil))

(defn- check! []
  (locking watched
    (when-let [{:keys [^Thread thread deadline seconds reason]} @watched]
      (cond
        reason (try (.stop thread) (catch UnsupportedOperationException _ (.interrupt thread)))
        (> (System/nanoTime) deadline)
        (swap! watched assoc :reason
               (str "exceeded the time limit of " (.toPlainString (.stripTrailingZeros (bigdec seconds))) " s"))
        (> (.size buffer) most-bytes) (swap! watched assoc :reason "printed too much"))
      (when (> (.size buffer) most-bytes) (.reset buffer)))))

(defn start!
  "Starts the thread that keeps the limits."
  []
  (doto (Thread. ^Runnable #(while true (Thread/sleep (long interval-ms)) (check!)) "semeq-watchdog")
    (.setDaemon true)
    (.start)))

(defn within
  "The reply that a function gives, or the one which says that it was stopped."
  [seconds reply]
  (let [release! #(locking watched (first (reset-vals! watched nil)))]
    (reset! watched {:thread (Thread/currentThread)
                     :seconds seconds
                     :deadline (+ (System/nanoTime) (* 1e9 seconds))})
    (let [answer (try (reply) (catch Throwable error error))
          reason (:reason (release!))]
      (Thread/interrupted)
      (cond
        reason (do (take-output!) {:error {:kind "stopped" :class "stopped" :message reason}})
        (instance? Throwable answer) (throw answer)
        :else answer))))

(defn stopping?
  "Whether the example is being stopped, so that no more of it should run."
  []
  (some? (:reason @watched)))
