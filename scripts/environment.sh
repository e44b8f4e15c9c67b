# shellcheck shell=bash
# Builds and activates the Python environments. Sourced by scripts/run, which sets $root.

cache=${XDG_CACHE_HOME:-$HOME/.cache}/led_wall
uv=$cache/uv/bin/uv

say() { echo "$*" >&2; }
die() { say "$*"; exit 1; }

find_uv() {
  [[ -x $uv ]] && return
  command -v uv >/dev/null && { uv=$(command -v uv); return; }
  say "Installing uv into $cache"
  { python3 -m venv "$cache/uv" && "$cache/uv/bin/pip" -q install uv; } >&2 ||
    die "Could not install uv. Install it, or python3 with venv (Debian: python3-venv)."
}

# Under an older Python, installers silently pick a Home Assistant that is years old.
use_python() {
  "$1" -c 'import sys; sys.exit(not (3, 14, 2) <= sys.version_info < (3, 15))' 2>/dev/null &&
    python=$(realpath "$1") # the same from inside one of our environments as from outside
}

find_python() {
  use_python "$(command -v python3.14)" && return
  use_python "$(command -v python3)" && return
  if [[ ! -e $cache/python/ready ]]; then
    say "Looking for Python 3.14 through uv"
    local -x UV_PYTHON_INSTALL_DIR=$cache/uv-python
    "$uv" python install --quiet --no-bin '>=3.14.2,<3.15' 2>/dev/null &&
      use_python "$("$uv" python find --managed-python '>=3.14.2,<3.15')" && return
    say "uv could not download it. Unpacking Debian's into $cache"
  fi
  use_python "$("$root/scripts/python314.sh" "$cache/python")" ||
    die "Home Assistant needs Python 3.14.2 or a later 3.14. Put python3.14 on the PATH."
}

# Looked up once a day. Offline, the last answer stands, so the demo still starts.
newest_release() {
  local known=$cache/newest-release minimum found
  if [[ -z $(find "$known" -mtime -1 2>/dev/null) ]]; then
    minimum=$(sed -n 's/.*"homeassistant": "\(.*\)".*/\1/p' "$root/hacs.json")
    found=$("$uv" pip compile --quiet --python "$python" --no-deps --no-header --no-annotate - \
      <<<"homeassistant>=$minimum") && echo "$found" >"$known"
  fi
  [[ -s $known ]] && cat "$known"
}

# build KIND FOLDER REQUIREMENTS
build() {
  say "Installing the $1 environment into $2"
  local install=("$uv" pip install --quiet --python "$2" --compile-bytecode)
  "$uv" venv --quiet --clear --python "$python" "$2"
  "${install[@]}" -r - <<<"$3"
  "$2/bin/python" "$root/scripts/hass/requirements.py" >"$2/integrations.txt"
  "${install[@]}" -r "$2/integrations.txt" ||
    die "Could not install the integrations' requirements. Some need a C++ compiler (Debian: g++)."
}

# activate test|newest
activate() {
  mkdir -p "$cache/envs"
  # A second run waits for the first one's installation. macOS has no flock.
  exec 9>"$cache/$1.lock"
  if command -v flock >/dev/null; then flock 9; fi
  find_uv
  find_python

  local base stamp
  if [[ $1 == test ]]; then
    base=$(<"$root/requirements_test.txt")
  else
    base=$(newest_release) || die "Could not look up the newest Home Assistant."
  fi
  # The folder is named after its inputs, so checkouts share it and a change never disturbs a run.
  stamp=$({
    echo "$python" "$base"
    cat "$root/scripts/hass/requirements.py"
    "$python" "$root/scripts/hass/requirements.py" --own
  } | cksum)
  export VIRTUAL_ENV=$cache/envs/$1-${stamp%% *}
  [[ -e $VIRTUAL_ENV/used ]] || build "$1" "$VIRTUAL_ENV" "$base"
  touch "$VIRTUAL_ENV/used" "$VIRTUAL_ENV"
  find "$cache/envs" -mindepth 1 -maxdepth 1 -mtime +30 -exec rm -rf {} +
  exec 9>&-
  export PATH=$VIRTUAL_ENV/bin:$PATH
}
