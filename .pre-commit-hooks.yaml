- id: machin-verify-scan
  name: machin-verify scan
  description: Find wrong π, and its wrong relatives, in source code
  entry: machin-verify scan
  language: python
  types: [text]
  require_serial: true
- id: machin-verify-check
  name: machin-verify check
  description: Validate files of digits of π; set `files` to name yours
  entry: machin-verify check
  language: python
  # No repeated part of the pattern can match one text in two ways, so its time is linear.
  files: '(?i)(^|/)pi([-_. ]*(digits|hex|dec|million|billion|trillion|chudnovsky|ramanujan))*(([-_.]?[0-9][\w.-]*)?\.(txt|dat|ycd)| - [0-9]+\.ycd)$'
  require_serial: true
