(ns semeq.main
  "Speaks semeq's protocol. One JVM runs document after document."
  (:require [clojure.main :as main])
  (:import (clojure.lang LineNumberingPushbackReader)
           (java.io BufferedReader ByteArrayInputStream File InputStreamReader PrintStream StringReader)))

(run! #(load-file (str (File. (.getParent (File. ^String *file*)) (str % ".clj"))))
      ["json" "forms" "tree" "state" "library" "watchdog" "example"])

(require '[semeq.example :as example]
         '[semeq.forms :as forms]
         '[semeq.json :as json]
         '[semeq.library :as library]
         '[semeq.state :as state]
         '[semeq.watchdog :as watchdog])

(def ^:private ^BufferedReader requests (BufferedReader. (InputStreamReader. System/in "UTF-8")))
(def ^:private ^PrintStream replies System/out)
(def ^:private unneeded {:value "" :unneeded true})
(def ^:private stack-bytes (* 16 1024 1024))

(defn- receive []
  (some-> (.readLine requests) json/parse))

(defn- reply! [request reply]
  (let [line (.getBytes (str (json/encode (assoc reply :id (request "id"))) "\n") "UTF-8")]
    (.write replies line 0 (alength line))
    (.flush replies)))

(defn- bind [unbound]
  (try
    (if-let [statement (library/bind! unbound)] {:value statement} unneeded)
    (catch Throwable error {:error (assoc (example/describe-error error) :class "load")})
    (finally (watchdog/take-output!))))

(defn- halt
  "Ends without waiting for the threads and the hooks of examples."
  [status]
  (.halt (Runtime/getRuntime) (int status)))

(defn- give-up
  "Ends with an example that cannot be stopped. The harness then rebuilds the state."
  [request reason]
  (reply! request {:error {:kind "crashed" :class "crashed" :message reason}})
  (halt 1))

(defn- answer [request]
  (case (request "op")
    "eval" (if (some-> (request "unless_bound") library/known?)
             unneeded
             (watchdog/within (request "timeout") #(example/evaluate request) #(give-up request %)))
    "bind" (bind (request "name"))
    "statements" {:statements (map #(vec (forms/statements %)) (request "codes"))}
    {:error {:kind "protocol" :message (str "unknown operation " (request "op"))}}))

(defn- serve-document
  "Answers requests in a fresh `user` namespace, and returns the reset that ends them, if one does."
  [infer?]
  (main/with-bindings
    (in-ns 'user)
    (refer 'clojure.core)
    (loop []
      (when-let [request (receive)]
        (if (= "reset" (request "op"))
          request
          (do (reply! request (answer (assoc request "infer" infer?)))
              (recur)))))))

(defn- serve []
  (when-let [hello (receive)]
    (reply! hello {:name "clojure"
                   :version (clojure-version)
                   :languages ["clojure"]
                   :features ["facts" "trees" "pipeline" "statements" "timeout"]})
    ;; The harness replaces a process that ends instead of answering a reset.
    (loop []
      (when-let [reset (serve-document (hello "infer"))]
        (when (state/restore!)
          (watchdog/take-output!)
          (reply! reset {})
          (recur))))))

(defn- serve-and-halt []
  (halt (try (serve) 0 (catch Throwable error (.printStackTrace error) 1))))

(System/setIn (ByteArrayInputStream. (byte-array 0)))
(alter-var-root #'*in* (constantly (LineNumberingPushbackReader. (StringReader. ""))))
(watchdog/capture!)
(watchdog/start!)
(state/record!)

;; A thread of its own has none of the bindings with which this file is loaded.
(doto (Thread. nil serve-and-halt "semeq" stack-bytes)
  (.setContextClassLoader (library/class-loader))
  (.start)
  (.join))
