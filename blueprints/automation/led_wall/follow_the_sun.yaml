blueprint:
  name: "LED Wall: dim at sunset, brighten at sunrise"
  description: >-
    Fades walls between a day and a night level. It never switches a wall on: one that is off
    will come on at the right level. After a restart or an outage it catches up.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    walls:
      name: Walls
      selector:
        entity:
          multiple: true
          filter: { integration: led_wall, domain: light }
    day_level:
      name: Day level
      default: 80
      selector: &percent
        number: { min: 1, max: 100, unit_of_measurement: "%" }
    night_level:
      name: Night level
      default: 10
      selector: *percent
    fade:
      name: Fade
      default: 30
      selector:
        number: { min: 0, max: 105, unit_of_measurement: min }

mode: queued

triggers:
  - trigger: state
    entity_id: sun.sun
    from: [above_horizon, below_horizon]
    to: [above_horizon, below_horizon]
    id: sun
  - trigger: homeassistant
    event: start
    id: start
  - trigger: state
    entity_id: !input walls
    from: unavailable
    id: returned

variables:
  walls: !input walls
  day_level: !input day_level
  night_level: !input night_level
  fade: !input fade

actions:
  # One by one, so that a wall that fails doesn't leave the others bright.
  - repeat:
      for_each: >-
        {{ [trigger.entity_id] if trigger.id | default('') == 'returned'
           else [walls] if walls is string else walls }}
      sequence:
        - variables:
            day: "{{ is_state('sun.sun', 'above_horizon') }}"
        - action: led_wall.set_brightness
          continue_on_error: true
          target:
            entity_id: "{{ repeat.item }}"
          data:
            brightness_pct: "{{ day_level if day else night_level }}"
            # A wall that is found bright at night is dimmed at once.
            transition: "{{ fade * 60 if day or trigger.id | default('') == 'sun' else 0 }}"
