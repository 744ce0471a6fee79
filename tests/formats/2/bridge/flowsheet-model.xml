<thermo-core format="1" model="peng-robinson" title="thermo-core: peng-robinson">
  <configured></configured>
  <resolved for="tVJS32eTWIgX1ftibqfVEpqE0hSaGqGH7ipcIaiV4AE=" inputs="G2xtkatZsfTisFlrmCwWQ2XQboUxpXAmK7wBTtcnrUw="># A thermo-core property package. SI units, per mole.
format = 2
model = "peng-robinson"
compounds = ["Methane", "N-hexane", "Co2"]
notes = []
options_checksum = "5b7747db"

[options]
volume_shift = false

[settings]
smooth_transport = true

[compound.Methane]
name = "Methane"
cas = "74-82-8"
formula = "CH4"
Tc = 190.564
Pc = 4599200.0
omega = 0.01142
molar_mass = 0.016042459999999998
Vc = 9.86278109912e-05
Tb = 111.667205474
dipole = 0.0
ideal_gas_cp = { breaks = [20.0, 3000.0, 6000.0], polynomials = [[30.9625476, 0.0, 0.0], [30.0, 0.04812738], [-42.191069999999996, 0.09625476, -8.021229999999999e-06], [246.57321]] }
vapor_pressure = { coefficients = [20.775752593291216, -1035.59331424824, 0.0, 0.0, 0.0, 0.0], Tmin = 76.2256, Tmax = 190.564 }
liquid_volume = { coefficients = [-9.856444265767902, 1.650237860348546, 4.3488328621955725, 10.972651202314282, 16.43865257793142, 10.297244708348472], Tmin = 90.6941, Tmax = 171.5076 }
liquid_viscosity = { coefficients = [-1.2897347187059829, 33.57918660196364, -27.20823, -1.7273334598583796, -1.0115091971675426e-14, 6.0], Tmin = 90.6941, Tmax = 181.0358 }
gas_viscosity = { coefficients = [-10.819482179341342, 0.7582133997756129, 0.01891580171914714, 0.12771735990464186, 0.0427582835823469], Tmin = 90.6941, Tmax = 625.0 }
liquid_conductivity = { coefficients = [-2.320284212960212, -2.56323656168044, -3.8290661662645222, -7.570412380559233, -9.949539157894417, -4.58685443638496], Tmin = 90.6941, Tmax = 171.5076 }
gas_conductivity = { coefficients = [-2.3613076463812512, 1.4816858684186143, 0.05417664347976098, -0.1752690316852783, -0.07047444323694974], Tmin = 90.6941, Tmax = 625.0 }
surface_tension = { coefficients = [-3.1672315328879073, 1.7365689571991592, -0.9491573534355618, 0.4719399416732373], Tmin = 90.6941, Tmax = 190.564 }
liquid_cp = { coefficients = [4.454134801299597, 3.81869093746862, 18.043590040540437, 53.874238356330274, 86.28474118761392, 55.514280735253145], Tmin = 90.6941, Tmax = 171.5076 }
triple_T = 90.6941
enthalpy_of_fusion = 940.0
solid_volume = 3.288011754446165e-05
solid_cp = 43.82183818666558
smiles = "C"
enthalpy_of_formation = -74534.0
sources.cas = ["given", ""]
sources.formula = ["published", "PubChem"]
sources.Tc = ["given", "DWSIM"]
sources.Pc = ["given", "DWSIM"]
sources.omega = ["given", "DWSIM"]
sources.molar_mass = ["given", "DWSIM"]
sources.Vc = ["published", "reference equation of state (REFPROP)"]
sources.Tb = ["published", "reference equation of state (REFPROP)"]
sources.dipole = ["published", "NIST CCCBDB"]
sources.ideal_gas_cp = ["given", "DWSIM"]
sources.vapor_pressure = ["given", "DWSIM"]
sources.liquid_volume = ["published", "reference equation of state (REFPROP)"]
sources.liquid_viscosity = ["published", "reference equation of state (REFPROP)"]
sources.gas_viscosity = ["published", "reference equation of state (REFPROP)"]
sources.liquid_conductivity = ["published", "reference equation of state (REFPROP)"]
sources.gas_conductivity = ["published", "reference equation of state (REFPROP)"]
sources.surface_tension = ["published", "reference equation of state (REFPROP)"]
sources.liquid_cp = ["published", "reference equation of state (REFPROP)"]
sources.triple_T = ["published", "reference equation of state (REFPROP)"]
sources.enthalpy_of_fusion = ["published", "CRC Handbook"]
sources.solid_volume = ["published", "the melting line of CoolProp 8.1, by Clapeyron's equation"]
sources.solid_cp = ["published", "ChemSep 8.3"]
sources.smiles = ["published", "PubChem"]
sources.enthalpy_of_formation = ["published", "Active Thermochemical Tables 1.112"]

[compound.N-hexane]
name = "N-hexane"
cas = "110-54-3"
formula = "C6H14"
Tc = 507.82
Pc = 3044100.0
omega = 0.3
molar_mass = 0.08617535999999999
Vc = 0.000369549150037
Tb = 341.865616634
specific_gravity = 0.6612862862862863
dipole = 0.0
unifac_groups = { 1 = 2.0, 2 = 4.0 }
dortmund_groups = { 1 = 2.0, 2 = 4.0 }
ideal_gas_cp = { breaks = [20.0, 3000.0, 6000.0], polynomials = [[33.25785047261296, 0.0, 0.00141872945540282, 0.00016814741815323933], [30.0, 0.25852608], [-357.7891199999999, 0.51705216, -4.3087679999999996e-05], [1193.36736]] }
vapor_pressure = { coefficients = [21.913615848935283, -3547.071918, 0.0, 0.0, 0.0, 0.0], Tmin = 203.12800000000001, Tmax = 507.82 }
liquid_volume = { coefficients = [-8.599539917272843, 1.7035948321082688, 4.2061788209741495, 9.31791042094247, 11.587817477195053, 5.899948794079766], Tmin = 177.83, Tmax = 457.038 }
liquid_viscosity = { coefficients = [5.038425399167831, 56.56034780279334, -124.481, -2.3667442710492748, -4.735530842387977e-28, 10.0], Tmin = 177.83, Tmax = 482.429 }
gas_viscosity = { coefficients = [-11.295102141706737, 0.922470663020127, -0.2319499562847322, -0.29243373827155456, -0.12606659658556596], Tmin = 177.83, Tmax = 600.0 }
liquid_conductivity = { coefficients = [-2.484161813059783, -0.9750793510998845, -0.1295959505096853, -1.7000659615635598, -2.5894680982019196, -1.3824817855302145], Tmin = 177.83, Tmax = 457.038 }
gas_conductivity = { coefficients = [-3.020108376737952, 1.6772165344111, -0.46020829864308266, -0.39074579720237235, -0.006953384254344552], Tmin = 177.83, Tmax = 600.0 }
surface_tension = { coefficients = [-2.892907380717094, 1.4798485463555222, -0.521518749814004, 0.30567288956057015], Tmin = 177.83, Tmax = 507.82 }
liquid_cp = { coefficients = [5.650397499424585, 1.8326679805054464, 5.702438070518807, 17.377843223233484, 25.372250212461513, 12.90770554218264], Tmin = 177.83, Tmax = 457.038 }
triple_T = 177.83
enthalpy_of_fusion = 13080.0
solid_volume = 0.00010173398444941722
solid_cp = 125.75246972763885
smiles = "CCCCCC"
enthalpy_of_formation = -166940.0
sources.cas = ["given", ""]
sources.formula = ["published", "PubChem"]
sources.Tc = ["given", "DWSIM"]
sources.Pc = ["given", "DWSIM"]
sources.omega = ["given", "DWSIM"]
sources.molar_mass = ["given", "DWSIM"]
sources.Vc = ["published", "reference equation of state (REFPROP)"]
sources.Tb = ["published", "reference equation of state (REFPROP)"]
sources.specific_gravity = ["published", "CRC Handbook, organic"]
sources.dipole = ["published", "Poling et al. (2001)"]
sources.unifac_groups = ["published", "DDBST"]
sources.dortmund_groups = ["published", "DDBST"]
sources.ideal_gas_cp = ["given", "DWSIM"]
sources.vapor_pressure = ["given", "DWSIM"]
sources.liquid_volume = ["published", "reference equation of state (REFPROP)"]
sources.liquid_viscosity = ["published", "reference equation of state (REFPROP)"]
sources.gas_viscosity = ["published", "reference equation of state (REFPROP)"]
sources.liquid_conductivity = ["published", "reference equation of state (REFPROP)"]
sources.gas_conductivity = ["published", "reference equation of state (REFPROP)"]
sources.surface_tension = ["published", "reference equation of state (REFPROP)"]
sources.liquid_cp = ["published", "reference equation of state (REFPROP)"]
sources.triple_T = ["published", "reference equation of state (REFPROP)"]
sources.enthalpy_of_fusion = ["published", "CRC Handbook"]
sources.solid_volume = ["published", "ChemSep 8.3"]
sources.solid_cp = ["published", "ChemSep 8.3"]
sources.smiles = ["published", "PubChem"]
sources.enthalpy_of_formation = ["published", "Active Thermochemical Tables 1.112"]

[compound.Co2]
name = "Co2"
cas = "124-38-9"
formula = "CO2"
Tc = 304.1282
Pc = 7377300.0
omega = 0.22394
molar_mass = 0.0440095
Vc = 9.41184770731e-05
Tb = 184.09480243900316
dipole = 0.0
ideal_gas_cp = { breaks = [20.0, 3000.0, 6000.0], polynomials = [[32.64057, 0.0, 0.0], [29.999999999999996, 0.13202850000000002], [-168.04275000000007, 0.26405700000000004, -2.2004750000000003e-05], [624.1282500000001]] }
vapor_pressure = { coefficients = [22.390147895977343, -2000.0168771172841, 0.0, 0.0, 0.0, 0.0], Tmin = 121.65128, Tmax = 304.1282 }
liquid_volume = { coefficients = [-9.952094263160543, 1.7885005940930088, 5.609422922041876, 21.530870708786445, 57.864887090713786, 71.59308941921122], Tmin = 216.592, Tmax = 273.71538 }
liquid_viscosity = { coefficients = [-5.481919888313638, 560.3934569782851, -0.0, -0.9980160691005023, -7.69530587326277e-26, 10.0], Tmin = 216.592, Tmax = 288.92179 }
gas_viscosity = { coefficients = [-9.624096915703687, 0.6715271708220727, 0.029224860347194986, 0.07410744823771731, 0.014850902794345755], Tmin = 216.592, Tmax = 2000.0 }
liquid_conductivity = { coefficients = [-2.2212166926327637, -2.99981516799493, -4.9060510562423785, -12.890056555264962, -26.250564381716174, -27.233159855064734], Tmin = 216.592, Tmax = 273.71538 }
gas_conductivity = { coefficients = [-2.0511223773575487, 0.778043425690021, -0.06335856735875614, 0.09747272516588185, 0.025766556046669997], Tmin = 216.592, Tmax = 2000.0 }
surface_tension = { coefficients = [-2.5061237632088793, 1.3637774317946778, -0.1438144451557588, 0.04399270145527345], Tmin = 216.592, Tmax = 304.1282 }
liquid_cp = { coefficients = [4.724393519762977, 3.4009775536672757, 21.968881643364487, 107.38008449189903, 337.1980388926062, 457.8296999298239], Tmin = 216.592, Tmax = 273.71538 }
triple_T = 216.592
enthalpy_of_fusion = 9020.0
solid_volume = 2.8484161605317236e-05
solid_cp = 60.904867802146214
smiles = "C(=O)=O"
enthalpy_of_formation = -393474.0
sources.cas = ["given", ""]
sources.formula = ["published", "PubChem"]
sources.Tc = ["given", "DWSIM"]
sources.Pc = ["given", "DWSIM"]
sources.omega = ["given", "DWSIM"]
sources.molar_mass = ["given", "DWSIM"]
sources.Vc = ["published", "reference equation of state (REFPROP)"]
sources.Tb = ["estimated", "the vapour pressure"]
sources.dipole = ["published", "NIST CCCBDB"]
sources.ideal_gas_cp = ["given", "DWSIM"]
sources.vapor_pressure = ["given", "DWSIM"]
sources.liquid_volume = ["published", "reference equation of state (REFPROP)"]
sources.liquid_viscosity = ["published", "reference equation of state (REFPROP)"]
sources.gas_viscosity = ["published", "reference equation of state (REFPROP)"]
sources.liquid_conductivity = ["published", "reference equation of state (REFPROP)"]
sources.gas_conductivity = ["published", "reference equation of state (REFPROP)"]
sources.surface_tension = ["published", "reference equation of state (REFPROP)"]
sources.liquid_cp = ["published", "reference equation of state (REFPROP)"]
sources.triple_T = ["published", "reference equation of state (REFPROP)"]
sources.enthalpy_of_fusion = ["published", "CRC Handbook"]
sources.solid_volume = ["published", "the melting line of CoolProp 8.1, by Clapeyron's equation"]
sources.solid_cp = ["published", "ChemSep 8.3"]
sources.smiles = ["published", "PubChem"]
sources.enthalpy_of_formation = ["published", "Active Thermochemical Tables 1.112"]

[parameters]
count = 4
values = [
    { name = "kij", of = ["Methane", "N-hexane"], value = 0.04, origin = "published", source = "ChemSep (DECHEMA)" },
    { name = "kij", of = ["Methane", "Co2"], value = 0.0978, origin = "published", source = "ChemSep (DECHEMA)" },
    { name = "kij", of = ["N-hexane", "Co2"], value = 0.11, origin = "published", source = "ChemSep (DECHEMA)" },
    { name = "model_checksum", of = [], value = 3975061647.0, origin = "given", source = "peng-robinson" },
]
</resolved>
</thermo-core>
