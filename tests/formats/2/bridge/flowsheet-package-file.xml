<thermo-core format="1" model="nrtl" title="thermo-core: nrtl">
  <configured># A thermo-core property package. SI units, per mole.
format = 2
model = "nrtl"
compounds = ["ethanol", "water"]
notes = []
options_checksum = "80829e18"

[options]
henry = true
gases = []
vapor = "ideal"
poynting = true
vapor_pressure = {  }
liquid_cp = true

[settings]
smooth_transport = true

[compound.ethanol]
name = "ethanol"
cas = "64-17-5"
formula = "C2H6O"
Tc = 514.71
Pc = 6268000.0
omega = 0.646
molar_mass = 0.04606844
Vc = 0.000168634064081
Tb = 351.570441659
specific_gravity = 0.7901101101101101
dipole = 4.803322970853389e-30
unifac_groups = { 1 = 1.0, 2 = 1.0, 14 = 1.0 }
dortmund_groups = { 1 = 1.0, 2 = 1.0, 14 = 1.0 }
aqueous_viscosity = [3.39, 1.8, 4.82]
ideal_gas_cp = { breaks = [50.0, 83.41399288659159, 139.15788418568704, 387.2983346207417, 1077.9123358892525, 3000.0, 6000.0], polynomials = [[33.25785047261296, 0.0, 0.00012326537864826016, 2.2102301180460274e-05], [25.50960170274604, 1.6059853968784141, -0.11783027330973404, 0.004211243781711812, -8.096497098205486e-05, 8.822012344363917e-07, -5.183484796452436e-09, 1.2832349953949096e-11], [48.9395024955264, -1.1855816648109148, 0.03786495201276557, -0.0005659277016257715, 4.8005051351298736e-06, -2.3763345716281348e-08, 6.45955342173189e-11, -7.494191201145123e-14], [20.04591699522574, 0.5748989072584345, -0.0064259192087651055, 4.12105636500314e-05, -1.4420928999555041e-07, 2.9206450331633686e-10, -3.244062546785251e-13, 1.5355211325570322e-16], [55.125290242585194, -0.24991260391681244, 0.0017678581795897302, -3.859526928839833e-06, 4.6373588456641135e-09, -3.2665236572830524e-12, 1.2689505473832515e-15, -2.1070729866761157e-19], [-11.483830100370426, 0.3313538675861705, -0.00031257626349040404, 2.0110934353624722e-07, -8.481426191245081e-11, 2.2037879491331214e-14, -3.197323692496035e-18, 1.9833739853475065e-22], [180.00537913684582, 0.003334541260974877, -2.7787843841457307e-07], [190.00900291977044]] }
vapor_pressure = { coefficients = [57.797920304746796, -6535.466908372108, -0.0, -4.722495985721212, 2.3650433371802906e-29, 10.0], Tmin = 159.0, Tmax = 514.71 }
liquid_volume = { coefficients = [-9.435862067533733, 1.6801663118823538, 4.3294150882945335, 8.254612892436013, 8.432009909921625, 3.66957198295119], Tmin = 159.0, Tmax = 463.23900000000003 }
liquid_viscosity = { coefficients = [15.437061071263734, 197.06613733067752, -95.39999999999999, -4.068846930820069, -4.0986957064522946e-12, 4.0], Tmin = 159.0, Tmax = 488.97450000000003 }
gas_viscosity = { coefficients = [-10.87747693232335, 0.9052563083455367, -0.13495216682955408, -0.06510186491083902, -0.027749861694001954], Tmin = 159.0, Tmax = 650.0 }
liquid_conductivity = { coefficients = [-1.9935147724774747, -0.5392271824896306, 0.22101768942323635, 2.448529035271622, 5.3615867213179245, 2.216534319208676], Tmin = 159.0, Tmax = 463.23900000000003 }
gas_conductivity = { coefficients = [-2.857553420306772, 1.4220454003030407, -0.6211457841092397, -0.38643488163867556, -0.05398886502916023], Tmin = 159.0, Tmax = 650.0 }
surface_tension = { coefficients = [-2.3319789499541157, 4.044298143912478, -5.589021001929266, 2.741801814229734], Tmin = 159.0, Tmax = 514.71 }
liquid_cp = { coefficients = [5.318461967254087, 1.9387835700549783, 4.246929696914355, 23.863468553851735, 51.29021088547236, 34.66463455742057], Tmin = 159.0, Tmax = 463.23900000000003 }
triple_T = 159.0
enthalpy_of_fusion = 4931.0
solid_volume = 4.644830332117368e-05
solid_cp = 65.8045627573996
smiles = "CCO"
enthalpy_of_formation = -234570.0
sources.cas = ["published", "PubChem"]
sources.formula = ["published", "PubChem"]
sources.Tc = ["published", "reference equation of state (REFPROP)"]
sources.Pc = ["published", "reference equation of state (REFPROP)"]
sources.omega = ["published", "reference equation of state (REFPROP)"]
sources.molar_mass = ["published", "atomic weights"]
sources.Vc = ["published", "reference equation of state (REFPROP)"]
sources.Tb = ["published", "reference equation of state (REFPROP)"]
sources.specific_gravity = ["published", "CRC Handbook, organic"]
sources.dipole = ["published", "NIST CCCBDB"]
sources.unifac_groups = ["published", "DDBST"]
sources.dortmund_groups = ["published", "DDBST"]
sources.aqueous_viscosity = ["published", "fitted to Melinder's tables in CoolProp"]
sources.ideal_gas_cp = ["published", "TRC tables"]
sources.vapor_pressure = ["published", "reference equation of state (REFPROP)"]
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

[compound.water]
name = "water"
cas = "7732-18-5"
formula = "H2O"
Tc = 647.096
Pc = 22064000.0
omega = 0.3443
molar_mass = 0.01801528
Vc = 5.59480372671e-05
Tb = 373.124295848
specific_gravity = 0.998023023023023
dipole = 6.1709357611658124e-30
unifac_groups = { 16 = 1.0 }
dortmund_groups = { 16 = 1.0 }
ideal_gas_cp = { breaks = [251.165, 708.752425039943, 2000.0, 4000.0], polynomials = [[33.25785047261296, 0.0, 0.0, 5.265698993393448e-09, 2.1920195230102976e-11], [29.07499688961985, 0.0759209213466002, -0.0005462104883114542, 2.010827175605783e-06, -4.04126370256023e-09, 4.639493775842616e-12, -2.869235010016056e-15, 7.445336846748254e-19], [26.156416205359903, 0.037946253343607544, -8.104396882887162e-05, 1.2202899838133826e-07, -9.816710109417705e-11, 4.356084219821656e-14, -1.0206665367773066e-17, 9.92408117243983e-22], [31.507266851499224, 0.01311517072143073, -1.6393963401788413e-06], [57.73760829436068]] }
vapor_pressure = { coefficients = [59.48839549267401, -6769.848063030654, -0.0, -5.045313713796398, 3.068721267803144e-12, 4.0], Tmin = 273.16, Tmax = 647.096 }
liquid_volume = { coefficients = [-10.557298547786283, 1.7761899376620072, 4.350826239917887, 7.402164533537984, 5.649640901137432, -0.22572617300226466], Tmin = 251.165, Tmax = 582.3864 }
liquid_viscosity = { coefficients = [-18.033590873625506, 821.4891947185312, -122.66221923847714, 1.1128466203396863, -6.4162945474987225e-18, 6.0], Tmin = 272.5827094188381, Tmax = 614.7411999999999 }
gas_viscosity = { coefficients = [-9.540826381928468, 0.8644951216449548, -0.018533785925779256, 0.15289141193808198, 0.05816866395870779], Tmin = 286.495, Tmax = 2000.0 }
liquid_conductivity = { coefficients = [-0.6190346260995718, -1.6699324748725346, -3.290803229326395, 0.29181103093752236, 9.442587810170252, 14.983893668749879], Tmin = 274.58469494949503, Tmax = 582.3864 }
gas_conductivity = { coefficients = [-1.426424693393411, 1.2200321103630107, -0.19327528204855876, -0.05338523569832643, 0.006756919675151685], Tmin = 286.495, Tmax = 2000.0 }
surface_tension = { coefficients = [-1.9371804044477825, 1.8939161204201485, -2.4500268286819304, 1.709176559865211], Tmin = 251.165, Tmax = 647.096 }
liquid_cp = { coefficients = [4.6883653034196735, 3.033314674335258, 10.410509220476769, 14.289307160105993, -2.5494963580736885, -15.790165735351582], Tmin = 251.165, Tmax = 582.3864 }
triple_T = 273.16
enthalpy_of_fusion = 6010.0
solid_volume = 1.9647939546603445e-05
solid_cp = 38.12039365192435
smiles = "O"
enthalpy_of_formation = -241822.0
sources.cas = ["published", "PubChem"]
sources.formula = ["published", "PubChem"]
sources.Tc = ["published", "reference equation of state (REFPROP)"]
sources.Pc = ["published", "reference equation of state (REFPROP)"]
sources.omega = ["published", "reference equation of state (REFPROP)"]
sources.molar_mass = ["published", "atomic weights"]
sources.Vc = ["published", "reference equation of state (REFPROP)"]
sources.Tb = ["published", "reference equation of state (REFPROP)"]
sources.specific_gravity = ["published", "CRC Handbook, inorganic"]
sources.dipole = ["published", "NIST CCCBDB"]
sources.unifac_groups = ["published", "DDBST"]
sources.dortmund_groups = ["published", "DDBST"]
sources.ideal_gas_cp = ["published", "reference equation of state (REFPROP)"]
sources.vapor_pressure = ["published", "reference equation of state (REFPROP)"]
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

[[fit]]
compounds = ["ethanol", "water"]
source = "ethanol-water.csv"
points = 22
range = { T = [351.4, 370.17999999999995], P = [101330.0, 101330.0], x1 = [0.01, 0.95], y1 = [0.1089, 0.9481] }
deviations = { T = { mean = 0.10151626229862452, largest = 0.2578012207679876, unit = "K", failed = 0 }, y1 = { mean = 0.004247246284504739, largest = 0.008898254878390494, unit = "mole fraction", failed = 0 } }
parameters = [["bij", "ethanol", "water"], ["bij", "water", "ethanol"]]
objective = "least-squares"
covariance = { values = [-71.33960416080492, 702.0110220959614], matrix = [[27.467276370694652, -61.10978838401715], [-61.10978838401715, 146.04035481626204]], degrees_of_freedom = 20 }

[parameters]
count = 8
values = [
    { name = "aij", of = ["ethanol", "water"], value = 0.0, origin = "published", source = "ChemSep (DECHEMA)" },
    { name = "aij", of = ["water", "ethanol"], value = 0.0, origin = "published", source = "ChemSep (DECHEMA)" },
    { name = "bij", of = ["ethanol", "water"], value = -71.33960416080492, origin = "given", source = "fitted to ethanol-water.csv" },
    { name = "bij", of = ["water", "ethanol"], value = 702.0110220959614, origin = "given", source = "fitted to ethanol-water.csv" },
    { name = "alpha", of = ["ethanol", "water"], value = 0.2937, origin = "published", source = "ChemSep (DECHEMA)" },
    { name = "bulk_modulus", of = ["ethanol"], value = 642000000.0, origin = "estimated", source = "fitted to CoolProp (value at 0.65 Tc)" },
    { name = "bulk_modulus", of = ["water"], value = 1250000000.0, origin = "estimated", source = "fitted to CoolProp (value at 0.65 Tc)" },
    { name = "model_checksum", of = [], value = 2503430102.0, origin = "given", source = "nrtl" },
]
</configured>
  <resolved for="iGQOl+JzsDsqK+s9r6Er4ra4C1opxjMqPr1AFtNWHmc=" inputs="gkIeCBFEFEmJT9tTtjUorOD1UxXqhMJXyRTkTThpYP4="># A thermo-core property package. SI units, per mole.
format = 2
model = "nrtl"
compounds = ["ethanol", "water", "Methanol"]
notes = ["The configured package lacks Methanol: DWSIM's constants and default parameters are used."]
options_checksum = "80829e18"

[options]
henry = true
gases = []
vapor = "ideal"
poynting = true
vapor_pressure = {  }
liquid_cp = true

[settings]
smooth_transport = true

[compound.ethanol]
name = "ethanol"
cas = "64-17-5"
formula = "C2H6O"
Tc = 514.71
Pc = 6268000.0
omega = 0.646
molar_mass = 0.04606844
Vc = 0.000168634064081
Tb = 351.570441659
specific_gravity = 0.7901101101101101
dipole = 4.803322970853389e-30
unifac_groups = { 1 = 1.0, 2 = 1.0, 14 = 1.0 }
dortmund_groups = { 1 = 1.0, 2 = 1.0, 14 = 1.0 }
aqueous_viscosity = [3.39, 1.8, 4.82]
ideal_gas_cp = { breaks = [50.0, 83.41399288659159, 139.15788418568704, 387.2983346207417, 1077.9123358892525, 3000.0, 6000.0], polynomials = [[33.25785047261296, 0.0, 0.00012326537864826016, 2.2102301180460274e-05], [25.50960170274604, 1.6059853968784141, -0.11783027330973404, 0.004211243781711812, -8.096497098205486e-05, 8.822012344363917e-07, -5.183484796452436e-09, 1.2832349953949096e-11], [48.9395024955264, -1.1855816648109148, 0.03786495201276557, -0.0005659277016257715, 4.8005051351298736e-06, -2.3763345716281348e-08, 6.45955342173189e-11, -7.494191201145123e-14], [20.04591699522574, 0.5748989072584345, -0.0064259192087651055, 4.12105636500314e-05, -1.4420928999555041e-07, 2.9206450331633686e-10, -3.244062546785251e-13, 1.5355211325570322e-16], [55.125290242585194, -0.24991260391681244, 0.0017678581795897302, -3.859526928839833e-06, 4.6373588456641135e-09, -3.2665236572830524e-12, 1.2689505473832515e-15, -2.1070729866761157e-19], [-11.483830100370426, 0.3313538675861705, -0.00031257626349040404, 2.0110934353624722e-07, -8.481426191245081e-11, 2.2037879491331214e-14, -3.197323692496035e-18, 1.9833739853475065e-22], [180.00537913684582, 0.003334541260974877, -2.7787843841457307e-07], [190.00900291977044]] }
vapor_pressure = { coefficients = [57.797920304746796, -6535.466908372108, -0.0, -4.722495985721212, 2.3650433371802906e-29, 10.0], Tmin = 159.0, Tmax = 514.71 }
liquid_volume = { coefficients = [-9.435862067533733, 1.6801663118823538, 4.3294150882945335, 8.254612892436013, 8.432009909921625, 3.66957198295119], Tmin = 159.0, Tmax = 463.23900000000003 }
liquid_viscosity = { coefficients = [15.437061071263734, 197.06613733067752, -95.39999999999999, -4.068846930820069, -4.0986957064522946e-12, 4.0], Tmin = 159.0, Tmax = 488.97450000000003 }
gas_viscosity = { coefficients = [-10.87747693232335, 0.9052563083455367, -0.13495216682955408, -0.06510186491083902, -0.027749861694001954], Tmin = 159.0, Tmax = 650.0 }
liquid_conductivity = { coefficients = [-1.9935147724774747, -0.5392271824896306, 0.22101768942323635, 2.448529035271622, 5.3615867213179245, 2.216534319208676], Tmin = 159.0, Tmax = 463.23900000000003 }
gas_conductivity = { coefficients = [-2.857553420306772, 1.4220454003030407, -0.6211457841092397, -0.38643488163867556, -0.05398886502916023], Tmin = 159.0, Tmax = 650.0 }
surface_tension = { coefficients = [-2.3319789499541157, 4.044298143912478, -5.589021001929266, 2.741801814229734], Tmin = 159.0, Tmax = 514.71 }
liquid_cp = { coefficients = [5.318461967254087, 1.9387835700549783, 4.246929696914355, 23.863468553851735, 51.29021088547236, 34.66463455742057], Tmin = 159.0, Tmax = 463.23900000000003 }
triple_T = 159.0
enthalpy_of_fusion = 4931.0
solid_volume = 4.644830332117368e-05
solid_cp = 65.8045627573996
smiles = "CCO"
enthalpy_of_formation = -234570.0
sources.cas = ["published", "PubChem"]
sources.formula = ["published", "PubChem"]
sources.Tc = ["published", "reference equation of state (REFPROP)"]
sources.Pc = ["published", "reference equation of state (REFPROP)"]
sources.omega = ["published", "reference equation of state (REFPROP)"]
sources.molar_mass = ["published", "atomic weights"]
sources.Vc = ["published", "reference equation of state (REFPROP)"]
sources.Tb = ["published", "reference equation of state (REFPROP)"]
sources.specific_gravity = ["published", "CRC Handbook, organic"]
sources.dipole = ["published", "NIST CCCBDB"]
sources.unifac_groups = ["published", "DDBST"]
sources.dortmund_groups = ["published", "DDBST"]
sources.aqueous_viscosity = ["published", "fitted to Melinder's tables in CoolProp"]
sources.ideal_gas_cp = ["published", "TRC tables"]
sources.vapor_pressure = ["published", "reference equation of state (REFPROP)"]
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

[compound.water]
name = "water"
cas = "7732-18-5"
formula = "H2O"
Tc = 647.096
Pc = 22064000.0
omega = 0.3443
molar_mass = 0.01801528
Vc = 5.59480372671e-05
Tb = 373.124295848
specific_gravity = 0.998023023023023
dipole = 6.1709357611658124e-30
unifac_groups = { 16 = 1.0 }
dortmund_groups = { 16 = 1.0 }
ideal_gas_cp = { breaks = [251.165, 708.752425039943, 2000.0, 4000.0], polynomials = [[33.25785047261296, 0.0, 0.0, 5.265698993393448e-09, 2.1920195230102976e-11], [29.07499688961985, 0.0759209213466002, -0.0005462104883114542, 2.010827175605783e-06, -4.04126370256023e-09, 4.639493775842616e-12, -2.869235010016056e-15, 7.445336846748254e-19], [26.156416205359903, 0.037946253343607544, -8.104396882887162e-05, 1.2202899838133826e-07, -9.816710109417705e-11, 4.356084219821656e-14, -1.0206665367773066e-17, 9.92408117243983e-22], [31.507266851499224, 0.01311517072143073, -1.6393963401788413e-06], [57.73760829436068]] }
vapor_pressure = { coefficients = [59.48839549267401, -6769.848063030654, -0.0, -5.045313713796398, 3.068721267803144e-12, 4.0], Tmin = 273.16, Tmax = 647.096 }
liquid_volume = { coefficients = [-10.557298547786283, 1.7761899376620072, 4.350826239917887, 7.402164533537984, 5.649640901137432, -0.22572617300226466], Tmin = 251.165, Tmax = 582.3864 }
liquid_viscosity = { coefficients = [-18.033590873625506, 821.4891947185312, -122.66221923847714, 1.1128466203396863, -6.4162945474987225e-18, 6.0], Tmin = 272.5827094188381, Tmax = 614.7411999999999 }
gas_viscosity = { coefficients = [-9.540826381928468, 0.8644951216449548, -0.018533785925779256, 0.15289141193808198, 0.05816866395870779], Tmin = 286.495, Tmax = 2000.0 }
liquid_conductivity = { coefficients = [-0.6190346260995718, -1.6699324748725346, -3.290803229326395, 0.29181103093752236, 9.442587810170252, 14.983893668749879], Tmin = 274.58469494949503, Tmax = 582.3864 }
gas_conductivity = { coefficients = [-1.426424693393411, 1.2200321103630107, -0.19327528204855876, -0.05338523569832643, 0.006756919675151685], Tmin = 286.495, Tmax = 2000.0 }
surface_tension = { coefficients = [-1.9371804044477825, 1.8939161204201485, -2.4500268286819304, 1.709176559865211], Tmin = 251.165, Tmax = 647.096 }
liquid_cp = { coefficients = [4.6883653034196735, 3.033314674335258, 10.410509220476769, 14.289307160105993, -2.5494963580736885, -15.790165735351582], Tmin = 251.165, Tmax = 582.3864 }
triple_T = 273.16
enthalpy_of_fusion = 6010.0
solid_volume = 1.9647939546603445e-05
solid_cp = 38.12039365192435
smiles = "O"
enthalpy_of_formation = -241822.0
sources.cas = ["published", "PubChem"]
sources.formula = ["published", "PubChem"]
sources.Tc = ["published", "reference equation of state (REFPROP)"]
sources.Pc = ["published", "reference equation of state (REFPROP)"]
sources.omega = ["published", "reference equation of state (REFPROP)"]
sources.molar_mass = ["published", "atomic weights"]
sources.Vc = ["published", "reference equation of state (REFPROP)"]
sources.Tb = ["published", "reference equation of state (REFPROP)"]
sources.specific_gravity = ["published", "CRC Handbook, inorganic"]
sources.dipole = ["published", "NIST CCCBDB"]
sources.unifac_groups = ["published", "DDBST"]
sources.dortmund_groups = ["published", "DDBST"]
sources.ideal_gas_cp = ["published", "reference equation of state (REFPROP)"]
sources.vapor_pressure = ["published", "reference equation of state (REFPROP)"]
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

[compound.Methanol]
name = "Methanol"
cas = "67-56-1"
formula = "CH4O"
Tc = 513.38
Pc = 8215850.0
omega = 0.5625
molar_mass = 0.03204186
Vc = 0.000113828190007
Tb = 337.632383296
specific_gravity = 0.7922122122122122
dipole = 5.670589618368584e-30
unifac_groups = { 15 = 1.0 }
dortmund_groups = { 15 = 1.0 }
aqueous_viscosity = [3.08, 0.72, 3.4]
ideal_gas_cp = { breaks = [20.0, 3000.0, 6000.0], polynomials = [[31.9225116, 0.0, 0.0], [30.0, 0.09612557999999999], [-114.18836999999996, 0.19225115999999998, -1.602093e-05], [462.56511]] }
vapor_pressure = { coefficients = [24.316888273364476, -4309.98553125, 0.0, 0.0, 0.0, 0.0], Tmin = 205.352, Tmax = 513.38 }
liquid_volume = { coefficients = [-9.796756373761927, 1.694360393495717, 4.628194864493004, 9.761109331860194, 10.763389411762637, 4.8510120059525565], Tmin = 175.61, Tmax = 462.04200000000003 }
liquid_viscosity = { coefficients = [-0.2300242582709231, 396.8652482394111, -79.0245, -1.5924053164382448, -3.3294873906280474e-17, 6.0], Tmin = 175.61, Tmax = 487.71099999999996 }
gas_viscosity = { coefficients = [-10.796613251481155, 0.9968230223023734, -0.22801068913260386, -0.32995233029313703, -0.11858547049359158], Tmin = 175.61, Tmax = 620.0 }
liquid_conductivity = { coefficients = [-1.775412155161563, -0.4145111512803692, 0.8265248958287704, 3.7051672763072743, 6.817194289611588, 4.753784269894748], Tmin = 175.61, Tmax = 462.04200000000003 }
gas_conductivity = { coefficients = [-2.8872361249406335, 1.6743662676350206, -0.44077735702057674, -0.5025552200571254, -0.12073393975233104], Tmin = 175.61, Tmax = 620.0 }
surface_tension = { coefficients = [-2.2044431157929467, 4.62948258717797, -6.706318345786977, 3.312599364762831], Tmin = 175.61, Tmax = 513.38 }
liquid_cp = { coefficients = [5.030256852500556, 3.2669752444464075, 10.325654695883927, 31.71567978845801, 51.027050314288225, 29.464146584353813], Tmin = 175.61, Tmax = 462.04200000000003 }
triple_T = 175.61
enthalpy_of_fusion = 3215.0
solid_volume = 3.238806810953043e-05
solid_cp = 59.60870122002979
smiles = "CO"
enthalpy_of_formation = -200700.0
sources.cas = ["given", ""]
sources.formula = ["published", "PubChem"]
sources.Tc = ["given", "DWSIM"]
sources.Pc = ["given", "DWSIM"]
sources.omega = ["given", "DWSIM"]
sources.molar_mass = ["given", "DWSIM"]
sources.Vc = ["published", "reference equation of state (REFPROP)"]
sources.Tb = ["published", "reference equation of state (REFPROP)"]
sources.specific_gravity = ["published", "CRC Handbook, organic"]
sources.dipole = ["published", "NIST CCCBDB"]
sources.unifac_groups = ["published", "DDBST"]
sources.dortmund_groups = ["published", "DDBST"]
sources.aqueous_viscosity = ["published", "fitted to Melinder's tables in CoolProp"]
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

[[fit]]
compounds = ["ethanol", "water"]
source = "ethanol-water.csv"
points = 22
range = { T = [351.4, 370.17999999999995], P = [101330.0, 101330.0], x1 = [0.01, 0.95], y1 = [0.1089, 0.9481] }
deviations = { T = { mean = 0.10151626229862452, largest = 0.2578012207679876, unit = "K", failed = 0 }, y1 = { mean = 0.004247246284504739, largest = 0.008898254878390494, unit = "mole fraction", failed = 0 } }
parameters = [["bij", "ethanol", "water"], ["bij", "water", "ethanol"]]
objective = "least-squares"
covariance = { values = [-71.33960416080492, 702.0110220959614], matrix = [[27.467276370694652, -61.10978838401715], [-61.10978838401715, 146.04035481626204]], degrees_of_freedom = 20 }

[parameters]
count = 19
values = [
    { name = "aij", of = ["ethanol", "water"], value = 0.0, origin = "published", source = "ChemSep (DECHEMA)" },
    { name = "aij", of = ["water", "ethanol"], value = 0.0, origin = "published", source = "ChemSep (DECHEMA)" },
    { name = "bij", of = ["ethanol", "water"], value = -71.33960416080492, origin = "given", source = "fitted to ethanol-water.csv" },
    { name = "bij", of = ["water", "ethanol"], value = 702.0110220959614, origin = "given", source = "fitted to ethanol-water.csv" },
    { name = "alpha", of = ["ethanol", "water"], value = 0.2937, origin = "published", source = "ChemSep (DECHEMA)" },
    { name = "aij", of = ["ethanol", "Methanol"], value = 0.0, origin = "published", source = "ChemSep (DECHEMA)" },
    { name = "aij", of = ["Methanol", "ethanol"], value = 0.0, origin = "published", source = "ChemSep (DECHEMA)" },
    { name = "bij", of = ["ethanol", "Methanol"], value = -35.48160673137118, origin = "published", source = "ChemSep (DECHEMA)" },
    { name = "bij", of = ["Methanol", "ethanol"], value = 33.86174305303865, origin = "published", source = "ChemSep (DECHEMA)" },
    { name = "alpha", of = ["ethanol", "Methanol"], value = 0.3009, origin = "published", source = "ChemSep (DECHEMA)" },
    { name = "aij", of = ["water", "Methanol"], value = 0.0, origin = "published", source = "ChemSep (DECHEMA)" },
    { name = "aij", of = ["Methanol", "water"], value = 0.0, origin = "published", source = "ChemSep (DECHEMA)" },
    { name = "bij", of = ["water", "Methanol"], value = 398.95345259688855, origin = "published", source = "ChemSep (DECHEMA)" },
    { name = "bij", of = ["Methanol", "water"], value = -95.13209282738782, origin = "published", source = "ChemSep (DECHEMA)" },
    { name = "alpha", of = ["water", "Methanol"], value = 0.2999, origin = "published", source = "ChemSep (DECHEMA)" },
    { name = "bulk_modulus", of = ["ethanol"], value = 642000000.0, origin = "estimated", source = "fitted to CoolProp (value at 0.65 Tc)" },
    { name = "bulk_modulus", of = ["water"], value = 1250000000.0, origin = "estimated", source = "fitted to CoolProp (value at 0.65 Tc)" },
    { name = "bulk_modulus", of = ["Methanol"], value = 590000000.0, origin = "estimated", source = "fitted to CoolProp (value at 0.65 Tc)" },
    { name = "model_checksum", of = [], value = 2503430102.0, origin = "given", source = "nrtl" },
]
</resolved>
</thermo-core>
