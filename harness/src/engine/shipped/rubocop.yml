AllCops:
  NewCops: disable
  SuggestExtensions: false
  TargetRubyVersion: 3.0

Layout/LineLength:
  Max: 120

# Types are written as inline RBS, in comments that start with `#:`.
Layout/LeadingCommentSpace:
  Enabled: false

# Each file opens with a sentence on its job, and all of them reopen one module.
Style/Documentation:
  AllowedConstants: [Semeq]

Metrics:
  Enabled: false
