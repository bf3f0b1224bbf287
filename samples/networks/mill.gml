graph [
  directed 1
  node [ id 0 label "buying" ]
  node [ id 1 label "nutrition" ]
  node [ id 2 label "milling" ]
  edge [ source 0 target 1 ]
  edge [ source 1 target 2 ]
  edge [ source 2 target 0 ]
  edge [ source 2 target 1 ]
]
