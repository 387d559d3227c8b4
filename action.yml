name: semeq
description: Runs the examples in a project's documents, and marks each failure on its lines
branding:
  icon: check-square
  color: green

inputs:
  args:
    description: The arguments of semeq, split at white space and not expanded. If empty, semeq is only put on PATH
    default: check --format github
  working-directory:
    description: The project's folder
    default: .

runs:
  using: composite
  steps:
    - name: Identify the source of semeq
      id: source
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        digest=$(find Cargo.toml Cargo.lock src harness -type f | sort | git hash-object --stdin-paths | git hash-object --stdin)
        echo "digest=$digest" >>"$GITHUB_OUTPUT"
        echo "$RUNNER_TEMP/semeq/bin" >>"$GITHUB_PATH"

    - name: Restore semeq
      id: cache
      uses: actions/cache/restore@v4
      with:
        path: ${{ runner.temp }}/semeq
        key: semeq-${{ runner.os }}-${{ runner.arch }}-${{ steps.source.outputs.digest }}

    - name: Build semeq
      if: steps.cache.outputs.cache-hit != 'true'
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        rust=$(sed -n 's/^rust-version = "\(.*\)".*/\1/p' Cargo.toml)
        rustup run --install "$rust" cargo install --locked --force --path . --root "$RUNNER_TEMP/semeq"

    # It is saved at once, since a failing example would keep the job from saving it at its end.
    - name: Save semeq
      if: steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@v4
      with:
        path: ${{ runner.temp }}/semeq
        key: ${{ steps.cache.outputs.cache-primary-key }}

    - name: Run semeq
      if: inputs.args != ''
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        SEMEQ_ARGUMENTS: ${{ inputs.args }}
      run: |
        set -o noglob
        semeq $SEMEQ_ARGUMENTS
