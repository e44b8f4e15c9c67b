blueprint:
  name: "LED Wall: show a camera when the doorbell rings"
  description: Shows a camera live on pixel walls when the doorbell rings, then restores the content.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    doorbell:
      name: Doorbell
      selector:
        entity:
          filter:
            domain: [binary_sensor, event]
    camera:
      name: Camera
      selector:
        entity:
          filter: { domain: camera }
    walls:
      name: Walls
      selector:
        entity:
          multiple: true
          filter: { integration: led_wall, domain: media_player }
    caption:
      name: Caption
      default: Someone is at the door
      selector:
        text:
    duration:
      name: Duration
      default: 30
      selector:
        number: { min: 1, max: 600, mode: box, unit_of_measurement: s }
    wake:
      name: Light a dark wall meanwhile
      default: true
      selector:
        boolean:

# Ringing again meanwhile doesn't queue the camera again.
mode: single
max_exceeded: silent

triggers:
  - trigger: state
    entity_id: !input doorbell
    not_from: unavailable
    not_to: ["off", unavailable, unknown]

conditions:
  # An entity that has just been added shows its last ring.
  - "{{ trigger.from_state is not none and trigger.to_state is not none }}"

actions:
  - action: led_wall.show_camera
    target:
      entity_id: !input walls
    data:
      source: !input camera
      caption: !input caption
      duration: !input duration
      wake: !input wake
      interrupt: true
  - delay:
      seconds: !input duration
