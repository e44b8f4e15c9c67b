blueprint:
  name: "LED Wall: dim at sunset, brighten at sunrise"
  description: >-
    Fades walls between a day and a night level. It never switches a wall on: one that is off
    will come on at the right level. A level set by hand stays until the next sunset or sunrise,
    except that a restart at night dims a wall that is above the night level.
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
  # This run does nothing. Its time tells a later start that the sunrise fade was not cut short.
  - trigger: state
    entity_id: sun.sun
    from: below_horizon
    to: above_horizon
    for:
      minutes: !input fade
    id: faded_up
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
  cause: "{{ trigger.id | default('by_hand') }}"
  last_run: "{{ as_timestamp(this.attributes.last_triggered, 0) }}"

conditions:
  # An unavailable wall takes commands. Only one that wasn't loaded can have missed the last run.
  - >-
    {{ cause != 'returned' or (trigger.from_state.attributes.get('restored', false)
       and as_timestamp(trigger.from_state.last_changed) < last_run) }}
  # A start by day only makes up for a sunrise fade that was missed. Today's sunrise was a day
  # before the next one, give or take ten minutes.
  - >-
    {% set sunrise = as_timestamp(state_attr('sun.sun', 'next_rising'), 0) - 24 * 3600 %}
    {{ cause != 'start' or not is_state('sun.sun', 'above_horizon')
       or not last_run or last_run < sunrise + (fade - 10) * 60 }}

actions:
  - condition: "{{ cause != 'faded_up' }}"
  # One by one, so that a wall that fails doesn't leave the others bright.
  - repeat:
      for_each: >-
        {{ [trigger.entity_id] if cause == 'returned' else [walls] if walls is string else walls }}
      sequence:
        - variables:
            day: "{{ is_state('sun.sun', 'above_horizon') }}"
        - action: led_wall.set_brightness
          continue_on_error: true
          target:
            entity_id: "{{ repeat.item }}"
          data:
            brightness_pct: "{{ day_level if day else night_level }}"
            # A wall that is found bright at night is dimmed at once, and a darker one is left so.
            transition: "{{ fade * 60 if day or cause == 'sun' else 0 }}"
            only_dim: "{{ not day and cause in ('start', 'returned') }}"
