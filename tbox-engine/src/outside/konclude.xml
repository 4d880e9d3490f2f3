<?xml version="1.0" encoding="UTF-8"?>
<!-- With these, Konclude 0.7 calls some unsatisfiable SHIQ classes satisfiable. Without any saturation it stalls. -->
<RequestMessage xmlns="http://www.owllink.org/owllink-xml#">
  <Set key="Konclude.Calculation.Optimization.SaturationCaching"><Literal>false</Literal></Set>
  <Set key="Konclude.Calculation.Optimization.SuccessorConceptSaturationExpansion"><Literal>false</Literal></Set>
</RequestMessage>
