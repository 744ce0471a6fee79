<thermo-core format="1" model="auto" title="thermo-core: auto">
  <configured></configured>
  <resolved for="tVJS32eTWIgX1ftibqfVEpqE0hSaGqGH7ipcIaiV4AE=" inputs="DSoZsVKcDnbGdbsQPhqnNPWN7av0giuXG17mCz70wlg="># A thermo-core property package. SI units, per mole.
format = 2
model = "multi-fluid"
compounds = ["Methane", "N-hexane", "Co2"]
notes = ["auto chose multi-fluid. It has a reference equation for each compound, with a fitted departure function for 1 of the 3 pairs and fitted parameters for 2, and its bubble pressures of like mixtures are about 4 % off.", "multi-fluid uses its own ideal_gas_cp of Methane, N-hexane, Co2, not the given one. It is raised only where it matters.", "multi-fluid uses its own molar_mass of Methane, Co2, not the given one. It is raised only where it matters."]
options_checksum = "d6793bd1"

[options]
estimate_pairs = false

[settings]
smooth_transport = true

[compound.Methane]
name = "Methane"
cas = "74-82-8"
formula = "CH4"
Tc = 190.564
Pc = 4599200.0
omega = 0.01142
molar_mass = 0.0160428
Vc = 9.86278109912e-05
Tb = 111.667205474
dipole = 0.0
ideal_gas_cp = { breaks = [20.0, 56.23413251903491, 158.11388300841898, 265.127640295752, 444.5698525097307, 745.4611429425167, 1250.0, 2500.0], polynomials = [[33.27129583415387, 0.0, 0.0], [33.27140017102445, -7.978454375144959e-06, 1.3808054228718767e-07], [33.30645923959675, -0.003099460230460685, 0.00011496113638388547, -2.3028099090281876e-06, 2.650609164284364e-08, -1.7240064421471515e-10, 5.837369140355684e-13, -7.777203773431688e-16], [37.40546122060978, -0.13845400083812875, 0.0018881237392505824, -1.3267792387103474e-05, 5.0024067202042163e-08, -9.531171049216464e-11, 7.875527586705139e-14, -1.2763658368007117e-17], [10.355402357240479, 0.47455431523674496, -0.003968856916469118, 1.7040501797197808e-05, -4.027425363578015e-08, 5.4794842712058025e-11, -4.052552163291437e-14, 1.2676900550983633e-17], [72.93339926742442, -0.45822477101833214, 0.002011212948382992, -4.322875260551355e-06, 5.62289055650295e-09, -4.4529339941109405e-12, 1.979819699210191e-15, -3.8005832903730816e-19], [20.636352167432698, 0.017903761304742073, 0.00014019831390573302, -2.1026401626474495e-07, 1.6406989282209314e-10, -7.961676652583289e-14, 2.281766815882353e-17, -2.940709625898471e-21], [22.05700868929293, 0.06395442822767708, -1.2790885645535416e-05], [102.00004397388928]] }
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
sources.molar_mass = ["published", "multi-fluid"]
sources.Vc = ["published", "reference equation of state (REFPROP)"]
sources.Tb = ["published", "reference equation of state (REFPROP)"]
sources.dipole = ["published", "NIST CCCBDB"]
sources.ideal_gas_cp = ["published", "multi-fluid"]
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
ideal_gas_cp = { breaks = [20.0, 37.414625544460996, 51.17373392823426, 69.99271023161167, 130.93755220788572, 244.94897427831782, 335.02817289503133, 458.23370750615345, 857.2321289096399, 1603.6509553917647, 3000.0, 6000.0], polynomials = [[33.25785047261296, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 4.041952932553494e-10], [30.802232612590675, -0.2597445121216369, 0.148652272638429, -0.016877577343889404, 0.0008581968281467954, -2.163684857019428e-05, 2.7214583339253575e-07, -1.3775958143924652e-09], [21.57965205223104, 4.034502315171542, -0.42731777560511813, 0.020498801563832218, -0.0004991841160968816, 6.7427108908728236e-06, -4.8700164616925845e-08, 1.4786905927969224e-10], [129.01426137525345, -11.088382731906757, 0.48911356024028424, -0.010486210699518612, 0.00013193284435934532, -9.994528949100437e-07, 4.250051184910771e-09, -7.83539461618054e-12], [0.27483628614660915, 0.26371159966218527, 0.05742669417951727, -0.001304743993574478, 1.3931766765705966e-05, -8.285832629348588e-08, 2.655391907613795e-10, -3.58599977133839e-13], [-3.257950508577636, 1.76119717648048, -0.008668591665571577, -2.365912445741268e-05, 4.2098008186838705e-07, -1.6936255674551728e-09, 3.0139942241982247e-12, -2.077156312519322e-15], [-117.89929004366218, 5.148372252875648, -0.05157610137955552, 0.0002783026261805788, -8.534545840763856e-07, 1.5304945447805048e-09, -1.5104946428500196e-12, 6.381918424201646e-16], [185.8289115154393, -1.028613570761915, 0.0025128392430058435, 1.3916015584001575e-05, -7.42890294026034e-08, 1.4598275091706073e-10, -1.3704042162535024e-13, 5.1437324397823945e-17], [172.59758252680854, -1.4826004399672021, 0.009356929309631605, -2.3885587383219886e-05, 3.4515111546038003e-08, -2.930321428816471e-11, 1.3673604103428192e-14, -2.716603204179905e-18], [-65.48957352568311, 0.9790247776771535, -0.0012902874915730813, 1.3175325618043452e-06, -9.335295078589744e-10, 4.1648485292579955e-13, -1.0450674834887904e-16, 1.1244409857098669e-20], [-8.508884444737191, 0.6345550930983466, -0.0004415292836581068, 1.9030961262571842e-07, -5.2835340976009624e-11, 9.240545368490191e-15, -9.29267342898792e-19, 4.104652053641041e-23], [372.4829842379413, 0.029063178448908603, -2.42193153740905e-06], [459.6725195846671]] }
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
sources.molar_mass = ["published", "multi-fluid"]
sources.Vc = ["published", "reference equation of state (REFPROP)"]
sources.Tb = ["published", "reference equation of state (REFPROP)"]
sources.specific_gravity = ["published", "CRC Handbook, organic"]
sources.dipole = ["published", "Poling et al. (2001)"]
sources.unifac_groups = ["published", "DDBST"]
sources.dortmund_groups = ["published", "DDBST"]
sources.ideal_gas_cp = ["published", "multi-fluid"]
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
molar_mass = 0.0440098
Vc = 9.41184770731e-05
Tb = 184.09480243900316
dipole = 0.0
ideal_gas_cp = { breaks = [20.0, 75.21206186172788, 145.85329474434218, 282.842712474619, 548.4963513524146, 1063.6591793889977, 2062.6770754424915, 4000.0, 8000.0], polynomials = [[29.10073761815324, 0.0, 0.0], [29.105227614385292, -0.000890538801360591, 7.266344395973427e-05, -3.1481569606500376e-06, 7.77209832017269e-08, -1.0808852438240612e-09, 7.651599437935322e-12, -1.997578093933016e-14], [31.378770492472636, -0.1572669391211924, 0.004476937133806848, -6.70930029675726e-05, 5.607004275737611e-07, -2.5736159038062062e-09, 6.139619083912438e-12, -5.964454423239298e-15], [22.51588008540932, 0.2976382086417644, -0.005272942533627685, 4.66228521459306e-05, -2.2085219500381098e-07, 5.938532485931199e-10, -8.619815861728611e-13, 5.276203045217792e-16], [35.63758547127999, -0.18898610520170384, 0.0017272042092303557, -6.522743886641272e-06, 1.415356840300428e-08, -1.823717677304829e-11, 1.3022436407796064e-14, -3.9849396420593285e-18], [13.025432300299329, 0.13439372727975987, -0.0002756947433928753, 4.3376826820780605e-07, -4.5964596559015974e-10, 3.020894987688514e-13, -1.1117033010605767e-16, 1.7546700504961805e-20], [20.541043424491093, 0.07245377829317173, -6.237546346203941e-05, 3.1808682914515845e-08, -9.485091685803257e-12, 1.4164701756077247e-15, -3.632062035376745e-20, -1.055544005184253e-23], [30.07246691636388, 0.04615447190363502, -3.222132319536225e-05, 1.3665731473476778e-08, -3.664413376024075e-12, 6.090095401882506e-16, -5.741276622948614e-20, 2.35121807355663e-24], [59.94277021456676, 0.0009029462749457068, -5.6434142184106674e-08], [63.554555314349585]] }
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
sources.molar_mass = ["published", "multi-fluid"]
sources.Vc = ["published", "reference equation of state (REFPROP)"]
sources.Tb = ["estimated", "the vapour pressure"]
sources.dipole = ["published", "NIST CCCBDB"]
sources.ideal_gas_cp = ["published", "multi-fluid"]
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
count = 528
values = [
    { name = "reducing_T", of = ["Methane"], value = 190.564, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "reducing_density", of = ["Methane"], value = 10139.128, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "liquid_scale", of = ["Methane"], value = 0.984, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "Tmin", of = ["Methane"], value = 90.6941, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "Tmax", of = ["Methane"], value = 625.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "Pmax", of = ["Methane"], value = 1000000000.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "cold_tau", of = ["Methane"], value = 4.9937, origin = "estimated", source = "continues the equation below its range, where it would lose its liquid" },
    { name = "cold_width", of = ["Methane"], value = 0.15131, origin = "estimated", source = "continues the equation below its range, where it would lose its liquid" },
    { name = "cold_density", of = ["Methane"], value = 3.2936, origin = "estimated", source = "continues the equation below its range, where it would lose its liquid" },
    { name = "cold_depth", of = ["Methane"], value = 7.5562, origin = "estimated", source = "continues the equation below its range, where it would lose its liquid" },
    { name = "term1_n", of = ["Methane"], value = 0.04367901028, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term1_t", of = ["Methane"], value = -0.5, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term1_d", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term2_n", of = ["Methane"], value = 0.6709236199, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term2_t", of = ["Methane"], value = 0.5, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term2_d", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term3_n", of = ["Methane"], value = -1.765577859, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term3_t", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term3_d", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term4_n", of = ["Methane"], value = 0.8582330241, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term4_t", of = ["Methane"], value = 0.5, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term4_d", of = ["Methane"], value = 2.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term5_n", of = ["Methane"], value = -1.206513052, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term5_t", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term5_d", of = ["Methane"], value = 2.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term6_n", of = ["Methane"], value = 0.512046722, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term6_t", of = ["Methane"], value = 1.5, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term6_d", of = ["Methane"], value = 2.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term7_n", of = ["Methane"], value = -0.0004000010791, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term7_t", of = ["Methane"], value = 4.5, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term7_d", of = ["Methane"], value = 2.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term8_n", of = ["Methane"], value = -0.01247842423, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term8_d", of = ["Methane"], value = 3.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term9_n", of = ["Methane"], value = 0.03100269701, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term9_t", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term9_d", of = ["Methane"], value = 4.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term10_n", of = ["Methane"], value = 0.001754748522, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term10_t", of = ["Methane"], value = 3.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term10_d", of = ["Methane"], value = 4.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term11_n", of = ["Methane"], value = -3.171921605e-06, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term11_t", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term11_d", of = ["Methane"], value = 8.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term12_n", of = ["Methane"], value = -2.24034684e-06, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term12_t", of = ["Methane"], value = 3.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term12_d", of = ["Methane"], value = 9.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term13_n", of = ["Methane"], value = 2.947056156e-07, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term13_t", of = ["Methane"], value = 3.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term13_d", of = ["Methane"], value = 10.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term14_n", of = ["Methane"], value = 0.1830487909, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term14_d", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term14_c", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term14_l", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term15_n", of = ["Methane"], value = 0.1511883679, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term15_t", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term15_d", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term15_c", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term15_l", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term16_n", of = ["Methane"], value = -0.4289363877, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term16_t", of = ["Methane"], value = 2.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term16_d", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term16_c", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term16_l", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term17_n", of = ["Methane"], value = 0.06894002446, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term17_d", of = ["Methane"], value = 2.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term17_c", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term17_l", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term18_n", of = ["Methane"], value = -0.01408313996, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term18_d", of = ["Methane"], value = 4.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term18_c", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term18_l", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term19_n", of = ["Methane"], value = -0.0306305483, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term19_t", of = ["Methane"], value = 2.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term19_d", of = ["Methane"], value = 5.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term19_c", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term19_l", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term20_n", of = ["Methane"], value = -0.02969906708, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term20_t", of = ["Methane"], value = 2.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term20_d", of = ["Methane"], value = 6.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term20_c", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term20_l", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term21_n", of = ["Methane"], value = -0.01932040831, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term21_t", of = ["Methane"], value = 5.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term21_d", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term21_c", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term21_l", of = ["Methane"], value = 2.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term22_n", of = ["Methane"], value = -0.1105739959, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term22_t", of = ["Methane"], value = 5.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term22_d", of = ["Methane"], value = 2.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term22_c", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term22_l", of = ["Methane"], value = 2.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term23_n", of = ["Methane"], value = 0.09952548995, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term23_t", of = ["Methane"], value = 5.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term23_d", of = ["Methane"], value = 3.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term23_c", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term23_l", of = ["Methane"], value = 2.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term24_n", of = ["Methane"], value = 0.008548437825, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term24_t", of = ["Methane"], value = 2.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term24_d", of = ["Methane"], value = 4.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term24_c", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term24_l", of = ["Methane"], value = 2.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term25_n", of = ["Methane"], value = -0.06150555662, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term25_t", of = ["Methane"], value = 4.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term25_d", of = ["Methane"], value = 4.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term25_c", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term25_l", of = ["Methane"], value = 2.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term26_n", of = ["Methane"], value = -0.04291792423, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term26_t", of = ["Methane"], value = 12.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term26_d", of = ["Methane"], value = 3.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term26_c", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term26_l", of = ["Methane"], value = 3.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term27_n", of = ["Methane"], value = -0.0181320729, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term27_t", of = ["Methane"], value = 8.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term27_d", of = ["Methane"], value = 5.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term27_c", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term27_l", of = ["Methane"], value = 3.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term28_n", of = ["Methane"], value = 0.0344590476, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term28_t", of = ["Methane"], value = 10.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term28_d", of = ["Methane"], value = 5.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term28_c", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term28_l", of = ["Methane"], value = 3.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term29_n", of = ["Methane"], value = -0.00238591945, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term29_t", of = ["Methane"], value = 10.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term29_d", of = ["Methane"], value = 8.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term29_c", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term29_l", of = ["Methane"], value = 3.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term30_n", of = ["Methane"], value = -0.01159094939, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term30_t", of = ["Methane"], value = 10.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term30_d", of = ["Methane"], value = 2.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term30_c", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term30_l", of = ["Methane"], value = 4.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term31_n", of = ["Methane"], value = 0.06641693602, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term31_t", of = ["Methane"], value = 14.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term31_d", of = ["Methane"], value = 3.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term31_c", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term31_l", of = ["Methane"], value = 4.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term32_n", of = ["Methane"], value = -0.0237154959, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term32_t", of = ["Methane"], value = 12.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term32_d", of = ["Methane"], value = 4.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term32_c", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term32_l", of = ["Methane"], value = 4.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term33_n", of = ["Methane"], value = -0.03961624905, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term33_t", of = ["Methane"], value = 18.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term33_d", of = ["Methane"], value = 4.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term33_c", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term33_l", of = ["Methane"], value = 4.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term34_n", of = ["Methane"], value = -0.01387292044, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term34_t", of = ["Methane"], value = 22.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term34_d", of = ["Methane"], value = 4.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term34_c", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term34_l", of = ["Methane"], value = 4.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term35_n", of = ["Methane"], value = 0.03389489599, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term35_t", of = ["Methane"], value = 18.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term35_d", of = ["Methane"], value = 5.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term35_c", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term35_l", of = ["Methane"], value = 4.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term36_n", of = ["Methane"], value = -0.002927378753, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term36_t", of = ["Methane"], value = 14.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term36_d", of = ["Methane"], value = 6.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term36_c", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term36_l", of = ["Methane"], value = 4.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term37_n", of = ["Methane"], value = 9.324799946e-05, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term37_t", of = ["Methane"], value = 2.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term37_d", of = ["Methane"], value = 2.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term37_eta", of = ["Methane"], value = 20.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term37_epsilon", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term37_beta", of = ["Methane"], value = 200.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term37_gamma", of = ["Methane"], value = 1.07, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term38_n", of = ["Methane"], value = -6.287171518, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term38_eta", of = ["Methane"], value = 40.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term38_epsilon", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term38_beta", of = ["Methane"], value = 250.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term38_gamma", of = ["Methane"], value = 1.11, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term39_n", of = ["Methane"], value = 12.71069467, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term39_t", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term39_eta", of = ["Methane"], value = 40.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term39_epsilon", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term39_beta", of = ["Methane"], value = 250.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term39_gamma", of = ["Methane"], value = 1.11, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term40_n", of = ["Methane"], value = -6.423953466, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term40_t", of = ["Methane"], value = 2.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term40_eta", of = ["Methane"], value = 40.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term40_epsilon", of = ["Methane"], value = 1.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term40_beta", of = ["Methane"], value = 250.0, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "term40_gamma", of = ["Methane"], value = 1.11, origin = "published", source = "Setzmann (1991), JPCRD" },
    { name = "reducing_T", of = ["N-hexane"], value = 507.82, origin = "published", source = "Thol (2019), FPE" },
    { name = "reducing_density", of = ["N-hexane"], value = 2706.0, origin = "published", source = "Thol (2019), FPE" },
    { name = "liquid_scale", of = ["N-hexane"], value = 1.125, origin = "published", source = "Thol (2019), FPE" },
    { name = "Tmin", of = ["N-hexane"], value = 177.83, origin = "published", source = "Thol (2019), FPE" },
    { name = "Tmax", of = ["N-hexane"], value = 600.0, origin = "published", source = "Thol (2019), FPE" },
    { name = "Pmax", of = ["N-hexane"], value = 92000000.0, origin = "published", source = "Thol (2019), FPE" },
    { name = "term1_n", of = ["N-hexane"], value = 0.0446249, origin = "published", source = "Thol (2019), FPE" },
    { name = "term1_t", of = ["N-hexane"], value = 1.0, origin = "published", source = "Thol (2019), FPE" },
    { name = "term1_d", of = ["N-hexane"], value = 4.0, origin = "published", source = "Thol (2019), FPE" },
    { name = "term2_n", of = ["N-hexane"], value = 1.740621, origin = "published", source = "Thol (2019), FPE" },
    { name = "term2_t", of = ["N-hexane"], value = 0.303, origin = "published", source = "Thol (2019), FPE" },
    { name = "term2_d", of = ["N-hexane"], value = 1.0, origin = "published", source = "Thol (2019), FPE" },
    { name = "term3_n", of = ["N-hexane"], value = -2.050688, origin = "published", source = "Thol (2019), FPE" },
    { name = "term3_t", of = ["N-hexane"], value = 0.845, origin = "published", source = "Thol (2019), FPE" },
    { name = "term3_d", of = ["N-hexane"], value = 1.0, origin = "published", source = "Thol (2019), FPE" },
    { name = "term4_n", of = ["N-hexane"], value = -0.7724346, origin = "published", source = "Thol (2019), FPE" },
    { name = "term4_t", of = ["N-hexane"], value = 1.055, origin = "published", source = "Thol (2019), FPE" },
    { name = "term4_d", of = ["N-hexane"], value = 2.0, origin = "published", source = "Thol (2019), FPE" },
    { name = "term5_n", of = ["N-hexane"], value = 0.2116422, origin = "published", source = "Thol (2019), FPE" },
    { name = "term5_t", of = ["N-hexane"], value = 0.523, origin = "published", source = "Thol (2019), FPE" },
    { name = "term5_d", of = ["N-hexane"], value = 3.0, origin = "published", source = "Thol (2019), FPE" },
    { name = "term6_n", of = ["N-hexane"], value = -3.187864, origin = "published", source = "Thol (2019), FPE" },
    { name = "term6_t", of = ["N-hexane"], value = 1.48, origin = "published", source = "Thol (2019), FPE" },
    { name = "term6_d", of = ["N-hexane"], value = 1.0, origin = "published", source = "Thol (2019), FPE" },
    { name = "term6_c", of = ["N-hexane"], value = 1.0, origin = "published", source = "Thol (2019), FPE" },
    { name = "term6_l", of = ["N-hexane"], value = 2.0, origin = "published", source = "Thol (2019), FPE" },
    { name = "term7_n", of = ["N-hexane"], value = -1.134719, origin = "published", source = "Thol (2019), FPE" },
    { name = "term7_t", of = ["N-hexane"], value = 2.06, origin = "published", source = "Thol (2019), FPE" },
    { name = "term7_d", of = ["N-hexane"], value = 3.0, origin = "published", source = "Thol (2019), FPE" },
    { name = "term7_c", of = ["N-hexane"], value = 1.0, origin = "published", source = "Thol (2019), FPE" },
    { name = "term7_l", of = ["N-hexane"], value = 2.0, origin = "published", source = "Thol (2019), FPE" },
    { name = "term8_n", of = ["N-hexane"], value = 0.6817086, origin = "published", source = "Thol (2019), FPE" },
    { name = "term8_t", of = ["N-hexane"], value = 1.19, origin = "published", source = "Thol (2019), FPE" },
    { name = "term8_d", of = ["N-hexane"], value = 2.0, origin = "published", source = "Thol (2019), FPE" },
    { name = "term8_c", of = ["N-hexane"], value = 1.0, origin = "published", source = "Thol (2019), FPE" },
    { name = "term8_l", of = ["N-hexane"], value = 1.0, origin = "published", source = "Thol (2019), FPE" },
    { name = "term9_n", of = ["N-hexane"], value = -1.111314, origin = "published", source = "Thol (2019), FPE" },
    { name = "term9_t", of = ["N-hexane"], value = 1.883, origin = "published", source = "Thol (2019), FPE" },
    { name = "term9_d", of = ["N-hexane"], value = 2.0, origin = "published", source = "Thol (2019), FPE" },
    { name = "term9_c", of = ["N-hexane"], value = 1.0, origin = "published", source = "Thol (2019), FPE" },
    { name = "term9_l", of = ["N-hexane"], value = 2.0, origin = "published", source = "Thol (2019), FPE" },
    { name = "term10_n", of = ["N-hexane"], value = -0.02377251, origin = "published", source = "Thol (2019), FPE" },
    { name = "term10_t", of = ["N-hexane"], value = 0.98, origin = "published", source = "Thol (2019), FPE" },
    { name = "term10_d", of = ["N-hexane"], value = 7.0, origin = "published", source = "Thol (2019), FPE" },
    { name = "term10_c", of = ["N-hexane"], value = 1.0, origin = "published", source = "Thol (2019), FPE" },
    { name = "term10_l", of = ["N-hexane"], value = 1.0, origin = "published", source = "Thol (2019), FPE" },
    { name = "term11_n", of = ["N-hexane"], value = 3.744662, origin = "published", source = "Thol (2019), FPE" },
    { name = "term11_t", of = ["N-hexane"], value = 0.94, origin = "published", source = "Thol (2019), FPE" },
    { name = "term11_d", of = ["N-hexane"], value = 1.0, origin = "published", source = "Thol (2019), FPE" },
    { name = "term11_eta", of = ["N-hexane"], value = 0.864, origin = "published", source = "Thol (2019), FPE" },
    { name = "term11_epsilon", of = ["N-hexane"], value = 0.767, origin = "published", source = "Thol (2019), FPE" },
    { name = "term11_beta", of = ["N-hexane"], value = 0.7, origin = "published", source = "Thol (2019), FPE" },
    { name = "term11_gamma", of = ["N-hexane"], value = 1.21, origin = "published", source = "Thol (2019), FPE" },
    { name = "term12_n", of = ["N-hexane"], value = -0.4322223, origin = "published", source = "Thol (2019), FPE" },
    { name = "term12_t", of = ["N-hexane"], value = 1.47, origin = "published", source = "Thol (2019), FPE" },
    { name = "term12_d", of = ["N-hexane"], value = 3.0, origin = "published", source = "Thol (2019), FPE" },
    { name = "term12_eta", of = ["N-hexane"], value = 1.094, origin = "published", source = "Thol (2019), FPE" },
    { name = "term12_epsilon", of = ["N-hexane"], value = 0.707, origin = "published", source = "Thol (2019), FPE" },
    { name = "term12_beta", of = ["N-hexane"], value = 0.52, origin = "published", source = "Thol (2019), FPE" },
    { name = "term12_gamma", of = ["N-hexane"], value = 1.13, origin = "published", source = "Thol (2019), FPE" },
    { name = "term13_n", of = ["N-hexane"], value = -0.8054799, origin = "published", source = "Thol (2019), FPE" },
    { name = "term13_t", of = ["N-hexane"], value = 1.11, origin = "published", source = "Thol (2019), FPE" },
    { name = "term13_d", of = ["N-hexane"], value = 2.0, origin = "published", source = "Thol (2019), FPE" },
    { name = "term13_eta", of = ["N-hexane"], value = 0.751, origin = "published", source = "Thol (2019), FPE" },
    { name = "term13_epsilon", of = ["N-hexane"], value = 0.692, origin = "published", source = "Thol (2019), FPE" },
    { name = "term13_beta", of = ["N-hexane"], value = 0.69, origin = "published", source = "Thol (2019), FPE" },
    { name = "term13_gamma", of = ["N-hexane"], value = 1.0, origin = "published", source = "Thol (2019), FPE" },
    { name = "term14_n", of = ["N-hexane"], value = -1.055577, origin = "published", source = "Thol (2019), FPE" },
    { name = "term14_t", of = ["N-hexane"], value = 0.895, origin = "published", source = "Thol (2019), FPE" },
    { name = "term14_d", of = ["N-hexane"], value = 2.0, origin = "published", source = "Thol (2019), FPE" },
    { name = "term14_eta", of = ["N-hexane"], value = 1.062, origin = "published", source = "Thol (2019), FPE" },
    { name = "term14_epsilon", of = ["N-hexane"], value = 0.46, origin = "published", source = "Thol (2019), FPE" },
    { name = "term14_beta", of = ["N-hexane"], value = 0.88, origin = "published", source = "Thol (2019), FPE" },
    { name = "term14_gamma", of = ["N-hexane"], value = 0.82, origin = "published", source = "Thol (2019), FPE" },
    { name = "term15_n", of = ["N-hexane"], value = -0.02932639, origin = "published", source = "Thol (2019), FPE" },
    { name = "term15_t", of = ["N-hexane"], value = 1.73, origin = "published", source = "Thol (2019), FPE" },
    { name = "term15_d", of = ["N-hexane"], value = 1.0, origin = "published", source = "Thol (2019), FPE" },
    { name = "term15_eta", of = ["N-hexane"], value = 6.6, origin = "published", source = "Thol (2019), FPE" },
    { name = "term15_epsilon", of = ["N-hexane"], value = 0.92, origin = "published", source = "Thol (2019), FPE" },
    { name = "term15_beta", of = ["N-hexane"], value = 180.0, origin = "published", source = "Thol (2019), FPE" },
    { name = "term15_gamma", of = ["N-hexane"], value = 1.14, origin = "published", source = "Thol (2019), FPE" },
    { name = "reducing_T", of = ["Co2"], value = 304.1282, origin = "published", source = "Span (1996), JPCRD" },
    { name = "reducing_density", of = ["Co2"], value = 10624.9063, origin = "published", source = "Span (1996), JPCRD" },
    { name = "liquid_scale", of = ["Co2"], value = 1.109, origin = "published", source = "Span (1996), JPCRD" },
    { name = "Tmin", of = ["Co2"], value = 216.592, origin = "published", source = "Span (1996), JPCRD" },
    { name = "Tmax", of = ["Co2"], value = 2000.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "Pmax", of = ["Co2"], value = 800000000.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "cold_tau", of = ["Co2"], value = 3.2714, origin = "estimated", source = "continues the equation below its range, where it would lose its liquid" },
    { name = "cold_width", of = ["Co2"], value = 0.099126, origin = "estimated", source = "continues the equation below its range, where it would lose its liquid" },
    { name = "cold_density", of = ["Co2"], value = 3.4142, origin = "estimated", source = "continues the equation below its range, where it would lose its liquid" },
    { name = "cold_depth", of = ["Co2"], value = 8.8537, origin = "estimated", source = "continues the equation below its range, where it would lose its liquid" },
    { name = "term1_n", of = ["Co2"], value = 0.388568232032, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term1_d", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term2_n", of = ["Co2"], value = 2.93854759427, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term2_t", of = ["Co2"], value = 0.75, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term2_d", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term3_n", of = ["Co2"], value = -5.5867188535, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term3_t", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term3_d", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term4_n", of = ["Co2"], value = -0.767531995925, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term4_t", of = ["Co2"], value = 2.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term4_d", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term5_n", of = ["Co2"], value = 0.317290055804, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term5_t", of = ["Co2"], value = 0.75, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term5_d", of = ["Co2"], value = 2.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term6_n", of = ["Co2"], value = 0.548033158978, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term6_t", of = ["Co2"], value = 2.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term6_d", of = ["Co2"], value = 2.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term7_n", of = ["Co2"], value = 0.122794112203, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term7_t", of = ["Co2"], value = 0.75, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term7_d", of = ["Co2"], value = 3.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term8_n", of = ["Co2"], value = 2.16589615432, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term8_t", of = ["Co2"], value = 1.5, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term8_d", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term8_c", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term8_l", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term9_n", of = ["Co2"], value = 1.58417351097, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term9_t", of = ["Co2"], value = 1.5, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term9_d", of = ["Co2"], value = 2.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term9_c", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term9_l", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term10_n", of = ["Co2"], value = -0.231327054055, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term10_t", of = ["Co2"], value = 2.5, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term10_d", of = ["Co2"], value = 4.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term10_c", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term10_l", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term11_n", of = ["Co2"], value = 0.0581169164314, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term11_d", of = ["Co2"], value = 5.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term11_c", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term11_l", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term12_n", of = ["Co2"], value = -0.553691372054, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term12_t", of = ["Co2"], value = 1.5, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term12_d", of = ["Co2"], value = 5.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term12_c", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term12_l", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term13_n", of = ["Co2"], value = 0.489466159094, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term13_t", of = ["Co2"], value = 2.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term13_d", of = ["Co2"], value = 5.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term13_c", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term13_l", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term14_n", of = ["Co2"], value = -0.0242757398435, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term14_d", of = ["Co2"], value = 6.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term14_c", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term14_l", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term15_n", of = ["Co2"], value = 0.0624947905017, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term15_t", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term15_d", of = ["Co2"], value = 6.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term15_c", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term15_l", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term16_n", of = ["Co2"], value = -0.121758602252, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term16_t", of = ["Co2"], value = 2.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term16_d", of = ["Co2"], value = 6.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term16_c", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term16_l", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term17_n", of = ["Co2"], value = -0.370556852701, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term17_t", of = ["Co2"], value = 3.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term17_d", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term17_c", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term17_l", of = ["Co2"], value = 2.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term18_n", of = ["Co2"], value = -0.0167758797004, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term18_t", of = ["Co2"], value = 6.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term18_d", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term18_c", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term18_l", of = ["Co2"], value = 2.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term19_n", of = ["Co2"], value = -0.11960736638, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term19_t", of = ["Co2"], value = 3.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term19_d", of = ["Co2"], value = 4.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term19_c", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term19_l", of = ["Co2"], value = 2.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term20_n", of = ["Co2"], value = -0.0456193625088, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term20_t", of = ["Co2"], value = 6.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term20_d", of = ["Co2"], value = 4.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term20_c", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term20_l", of = ["Co2"], value = 2.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term21_n", of = ["Co2"], value = 0.0356127892703, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term21_t", of = ["Co2"], value = 8.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term21_d", of = ["Co2"], value = 4.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term21_c", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term21_l", of = ["Co2"], value = 2.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term22_n", of = ["Co2"], value = -0.00744277271321, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term22_t", of = ["Co2"], value = 6.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term22_d", of = ["Co2"], value = 7.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term22_c", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term22_l", of = ["Co2"], value = 2.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term23_n", of = ["Co2"], value = -0.00173957049024, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term23_d", of = ["Co2"], value = 8.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term23_c", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term23_l", of = ["Co2"], value = 2.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term24_n", of = ["Co2"], value = -0.0218101212895, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term24_t", of = ["Co2"], value = 7.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term24_d", of = ["Co2"], value = 2.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term24_c", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term24_l", of = ["Co2"], value = 3.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term25_n", of = ["Co2"], value = 0.0243321665592, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term25_t", of = ["Co2"], value = 12.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term25_d", of = ["Co2"], value = 3.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term25_c", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term25_l", of = ["Co2"], value = 3.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term26_n", of = ["Co2"], value = -0.0374401334235, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term26_t", of = ["Co2"], value = 16.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term26_d", of = ["Co2"], value = 3.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term26_c", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term26_l", of = ["Co2"], value = 3.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term27_n", of = ["Co2"], value = 0.143387157569, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term27_t", of = ["Co2"], value = 22.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term27_d", of = ["Co2"], value = 5.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term27_c", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term27_l", of = ["Co2"], value = 4.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term28_n", of = ["Co2"], value = -0.134919690833, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term28_t", of = ["Co2"], value = 24.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term28_d", of = ["Co2"], value = 5.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term28_c", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term28_l", of = ["Co2"], value = 4.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term29_n", of = ["Co2"], value = -0.0231512250535, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term29_t", of = ["Co2"], value = 16.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term29_d", of = ["Co2"], value = 6.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term29_c", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term29_l", of = ["Co2"], value = 4.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term30_n", of = ["Co2"], value = 0.0123631254929, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term30_t", of = ["Co2"], value = 24.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term30_d", of = ["Co2"], value = 7.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term30_c", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term30_l", of = ["Co2"], value = 4.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term31_n", of = ["Co2"], value = 0.00210583219729, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term31_t", of = ["Co2"], value = 8.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term31_d", of = ["Co2"], value = 8.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term31_c", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term31_l", of = ["Co2"], value = 4.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term32_n", of = ["Co2"], value = -0.000339585190264, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term32_t", of = ["Co2"], value = 2.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term32_d", of = ["Co2"], value = 10.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term32_c", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term32_l", of = ["Co2"], value = 4.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term33_n", of = ["Co2"], value = 0.00559936517716, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term33_t", of = ["Co2"], value = 28.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term33_d", of = ["Co2"], value = 4.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term33_c", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term33_l", of = ["Co2"], value = 5.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term34_n", of = ["Co2"], value = -0.000303351180556, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term34_t", of = ["Co2"], value = 14.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term34_d", of = ["Co2"], value = 8.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term34_c", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term34_l", of = ["Co2"], value = 6.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term35_n", of = ["Co2"], value = -213.654886883, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term35_t", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term35_d", of = ["Co2"], value = 2.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term35_eta", of = ["Co2"], value = 25.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term35_epsilon", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term35_beta", of = ["Co2"], value = 325.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term35_gamma", of = ["Co2"], value = 1.16, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term36_n", of = ["Co2"], value = 26641.5691493, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term36_d", of = ["Co2"], value = 2.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term36_eta", of = ["Co2"], value = 25.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term36_epsilon", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term36_beta", of = ["Co2"], value = 300.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term36_gamma", of = ["Co2"], value = 1.19, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term37_n", of = ["Co2"], value = -24027.2122046, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term37_t", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term37_d", of = ["Co2"], value = 2.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term37_eta", of = ["Co2"], value = 25.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term37_epsilon", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term37_beta", of = ["Co2"], value = 300.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term37_gamma", of = ["Co2"], value = 1.19, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term38_n", of = ["Co2"], value = -283.41603424, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term38_t", of = ["Co2"], value = 3.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term38_d", of = ["Co2"], value = 3.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term38_eta", of = ["Co2"], value = 15.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term38_epsilon", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term38_beta", of = ["Co2"], value = 275.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term38_gamma", of = ["Co2"], value = 1.25, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term39_n", of = ["Co2"], value = 212.472844002, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term39_t", of = ["Co2"], value = 3.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term39_d", of = ["Co2"], value = 3.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term39_eta", of = ["Co2"], value = 20.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term39_epsilon", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term39_beta", of = ["Co2"], value = 275.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "term39_gamma", of = ["Co2"], value = 1.22, origin = "published", source = "Span (1996), JPCRD" },
    { name = "critical1_A", of = ["Co2"], value = 0.7, origin = "published", source = "Span (1996), JPCRD" },
    { name = "critical1_B", of = ["Co2"], value = 0.3, origin = "published", source = "Span (1996), JPCRD" },
    { name = "critical1_C", of = ["Co2"], value = 10.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "critical1_D", of = ["Co2"], value = 275.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "critical1_a", of = ["Co2"], value = 3.5, origin = "published", source = "Span (1996), JPCRD" },
    { name = "critical1_b", of = ["Co2"], value = 0.875, origin = "published", source = "Span (1996), JPCRD" },
    { name = "critical1_beta", of = ["Co2"], value = 0.3, origin = "published", source = "Span (1996), JPCRD" },
    { name = "critical1_n", of = ["Co2"], value = -0.666422765408, origin = "published", source = "Span (1996), JPCRD" },
    { name = "critical2_A", of = ["Co2"], value = 0.7, origin = "published", source = "Span (1996), JPCRD" },
    { name = "critical2_B", of = ["Co2"], value = 0.3, origin = "published", source = "Span (1996), JPCRD" },
    { name = "critical2_C", of = ["Co2"], value = 10.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "critical2_D", of = ["Co2"], value = 275.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "critical2_a", of = ["Co2"], value = 3.5, origin = "published", source = "Span (1996), JPCRD" },
    { name = "critical2_b", of = ["Co2"], value = 0.925, origin = "published", source = "Span (1996), JPCRD" },
    { name = "critical2_beta", of = ["Co2"], value = 0.3, origin = "published", source = "Span (1996), JPCRD" },
    { name = "critical2_n", of = ["Co2"], value = 0.726086323499, origin = "published", source = "Span (1996), JPCRD" },
    { name = "critical3_A", of = ["Co2"], value = 0.7, origin = "published", source = "Span (1996), JPCRD" },
    { name = "critical3_B", of = ["Co2"], value = 1.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "critical3_C", of = ["Co2"], value = 12.5, origin = "published", source = "Span (1996), JPCRD" },
    { name = "critical3_D", of = ["Co2"], value = 275.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "critical3_a", of = ["Co2"], value = 3.0, origin = "published", source = "Span (1996), JPCRD" },
    { name = "critical3_b", of = ["Co2"], value = 0.875, origin = "published", source = "Span (1996), JPCRD" },
    { name = "critical3_beta", of = ["Co2"], value = 0.3, origin = "published", source = "Span (1996), JPCRD" },
    { name = "critical3_n", of = ["Co2"], value = 0.0550686686128, origin = "published", source = "Span (1996), JPCRD" },
    { name = "beta_T", of = ["Methane", "N-hexane"], value = 0.981844797, origin = "published", source = "Kunz (2012), JCED" },
    { name = "gamma_T", of = ["Methane", "N-hexane"], value = 1.330570181, origin = "published", source = "Kunz (2012), JCED" },
    { name = "beta_V", of = ["Methane", "N-hexane"], value = 0.958015294, origin = "published", source = "Kunz (2012), JCED" },
    { name = "gamma_V", of = ["Methane", "N-hexane"], value = 1.052643846, origin = "published", source = "Kunz (2012), JCED" },
    { name = "beta_T", of = ["Methane", "Co2"], value = 1.02262449, origin = "published", source = "Kunz (2012), JCED" },
    { name = "gamma_T", of = ["Methane", "Co2"], value = 0.975665369, origin = "published", source = "Kunz (2012), JCED" },
    { name = "beta_V", of = ["Methane", "Co2"], value = 0.999518072, origin = "published", source = "Kunz (2012), JCED" },
    { name = "gamma_V", of = ["Methane", "Co2"], value = 1.002806594, origin = "published", source = "Kunz (2012), JCED" },
    { name = "F", of = ["Methane", "Co2"], value = 1.0, origin = "published", source = "Kunz (2012), JCED" },
    { name = "departure", of = ["Methane", "Co2"], value = 1.0, origin = "published", source = "Methane-CarbonDioxide" },
    { name = "beta_T", of = ["N-hexane", "Co2"], value = 1.0, origin = "published", source = "Kunz (2012), JCED" },
    { name = "gamma_T", of = ["N-hexane", "Co2"], value = 1.038675574, origin = "published", source = "Kunz (2012), JCED" },
    { name = "beta_V", of = ["N-hexane", "Co2"], value = 1.0, origin = "published", source = "Kunz (2012), JCED" },
    { name = "gamma_V", of = ["N-hexane", "Co2"], value = 0.851343711, origin = "published", source = "Kunz (2012), JCED" },
    { name = "term1_n", of = ["departure 1"], value = -0.10859387354942, origin = "published", source = "Kunz (2012), JCED" },
    { name = "term1_t", of = ["departure 1"], value = 2.6, origin = "published", source = "Kunz (2012), JCED" },
    { name = "term1_d", of = ["departure 1"], value = 1.0, origin = "published", source = "Kunz (2012), JCED" },
    { name = "term2_n", of = ["departure 1"], value = 0.080228576727389, origin = "published", source = "Kunz (2012), JCED" },
    { name = "term2_t", of = ["departure 1"], value = 1.95, origin = "published", source = "Kunz (2012), JCED" },
    { name = "term2_d", of = ["departure 1"], value = 2.0, origin = "published", source = "Kunz (2012), JCED" },
    { name = "term3_n", of = ["departure 1"], value = -0.0093303985115717, origin = "published", source = "Kunz (2012), JCED" },
    { name = "term3_d", of = ["departure 1"], value = 3.0, origin = "published", source = "Kunz (2012), JCED" },
    { name = "term4_n", of = ["departure 1"], value = 0.040989274005848, origin = "published", source = "Kunz (2012), JCED" },
    { name = "term4_t", of = ["departure 1"], value = 3.95, origin = "published", source = "Kunz (2012), JCED" },
    { name = "term4_d", of = ["departure 1"], value = 1.0, origin = "published", source = "Kunz (2012), JCED" },
    { name = "term4_eta", of = ["departure 1"], value = 1.0, origin = "published", source = "Kunz (2012), JCED" },
    { name = "term4_epsilon", of = ["departure 1"], value = 0.5, origin = "published", source = "Kunz (2012), JCED" },
    { name = "term4_beta_delta", of = ["departure 1"], value = 1.0, origin = "published", source = "Kunz (2012), JCED" },
    { name = "term4_gamma_delta", of = ["departure 1"], value = 0.5, origin = "published", source = "Kunz (2012), JCED" },
    { name = "term5_n", of = ["departure 1"], value = -0.24338019772494, origin = "published", source = "Kunz (2012), JCED" },
    { name = "term5_t", of = ["departure 1"], value = 7.95, origin = "published", source = "Kunz (2012), JCED" },
    { name = "term5_d", of = ["departure 1"], value = 2.0, origin = "published", source = "Kunz (2012), JCED" },
    { name = "term5_eta", of = ["departure 1"], value = 0.5, origin = "published", source = "Kunz (2012), JCED" },
    { name = "term5_epsilon", of = ["departure 1"], value = 0.5, origin = "published", source = "Kunz (2012), JCED" },
    { name = "term5_beta_delta", of = ["departure 1"], value = 2.0, origin = "published", source = "Kunz (2012), JCED" },
    { name = "term5_gamma_delta", of = ["departure 1"], value = 0.5, origin = "published", source = "Kunz (2012), JCED" },
    { name = "term6_n", of = ["departure 1"], value = 0.23855347281124, origin = "published", source = "Kunz (2012), JCED" },
    { name = "term6_t", of = ["departure 1"], value = 8.0, origin = "published", source = "Kunz (2012), JCED" },
    { name = "term6_d", of = ["departure 1"], value = 3.0, origin = "published", source = "Kunz (2012), JCED" },
    { name = "term6_epsilon", of = ["departure 1"], value = 0.5, origin = "published", source = "Kunz (2012), JCED" },
    { name = "term6_beta_delta", of = ["departure 1"], value = 3.0, origin = "published", source = "Kunz (2012), JCED" },
    { name = "term6_gamma_delta", of = ["departure 1"], value = 0.5, origin = "published", source = "Kunz (2012), JCED" },
    { name = "model_checksum", of = [], value = 2890128157.0, origin = "given", source = "multi-fluid" },
]
</resolved>
</thermo-core>
