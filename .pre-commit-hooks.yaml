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
  files: '(^|/)pi([-_.]?(digits|hex|dec|[0-9]\w*))*\.(txt|dat|ycd)$'
  require_serial: true
