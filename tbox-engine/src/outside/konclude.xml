<?xml version="1.0" encoding="UTF-8"?>
<!-- With its saturation, Konclude 0.7 calls some unsatisfiable SHIQ classes satisfiable. -->
<RequestMessage xmlns="http://www.owllink.org/owllink-xml#">
  <Set key="Konclude.Calculation.Optimization.ConceptSaturation"><Literal>false</Literal></Set>
  <Set key="Konclude.Calculation.Optimization.IndividualSaturation"><Literal>false</Literal></Set>
  <Set key="Konclude.Calculation.Optimization.NominalSaturation"><Literal>false</Literal></Set>
  <Set key="Konclude.Calculation.Optimization.SaturationCaching"><Literal>false</Literal></Set>
  <Set key="Konclude.Calculation.Optimization.SuccessorConceptSaturationExpansion"><Literal>false</Literal></Set>
</RequestMessage>
