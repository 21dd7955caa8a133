# conda env create -f envs/environment.yaml, from the top of the checkout
name: smong
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11
  - make
  - pip
  - pip:
      - -r requirements.txt
      - -e ..
