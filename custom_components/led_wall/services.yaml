show_image:
  target:
    entity:
      integration: led_wall
      domain: camera
  fields:
    media:
      selector:
        text:
    source:
      selector:
        entity:
          domain: [camera, image]
    fit:
      default: contain
      selector:
        select:
          translation_key: fit
          options: [contain, cover, stretch, center]
