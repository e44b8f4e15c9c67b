name: A wall that works, or doesn't
description: Report a fault, or confirm that a model works. Nobody on the project has a wall, so both help.
body:
  - type: input
    id: model
    attributes:
      label: Model
      description: The controller or board, as its label names it. For NovaStar, add the receiving cards if you know them.
      placeholder: NovaStar VX600 with A5s Plus cards
    validations:
      required: true
  - type: input
    id: firmware
    attributes:
      label: Firmware
      description: From the wall's device page in Home Assistant, or from the maker's own program. Write "unknown" if you can't find it.
    validations:
      required: true
  - type: textarea
    id: report
    attributes:
      label: What you did, and what the wall did
      description: Give the time of a fault. To confirm a model, list the steps of the checklist in docs/reporting.md that worked.
    validations:
      required: true
  - type: textarea
    id: diagnostics
    attributes:
      label: Diagnostics
      description: >-
        Soon after the fault, and before you restart or reload, choose "Download diagnostics" on the wall's
        device page, and drop the file here. It has the last exchanges with the wall, without passwords,
        addresses, serial numbers or pictures. If the wall couldn't be added, give the error's text instead.
    validations:
      required: true
