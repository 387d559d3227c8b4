# A change to any file can break an example, so both hooks check the whole project.
- id: semeq
  name: semeq check
  description: Builds semeq, and runs the examples in the project's documents
  entry: semeq check
  # As a Python hook it would have a virtual environment of its own, which hides the project's.
  language: rust
  pass_filenames: false
- id: semeq-system
  name: semeq check
  description: Runs the examples in the project's documents, with the semeq on PATH
  entry: semeq check
  language: system
  pass_filenames: false
