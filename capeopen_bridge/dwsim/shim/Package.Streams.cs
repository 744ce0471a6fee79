using System;
using DWSIM.Interfaces;
using DWSIM.Thermodynamics.PropertyPackages;

namespace CapeOpenBridge.Dwsim
{
    // Filling the current material stream.
    public abstract partial class Package
    {
        // Keys of IMaterialStream.Phases, which are not the values of the enum Phase.
        const int MixtureKey = 0, AllLiquidKey = 1, VaporKey = 2, FirstLiquidKey = 3, SecondLiquidKey = 4;
        // In K. A feed that moves by more than this when the package changes is reported.
        const double SameTemperature = 1;

        public override void DW_CalcEquilibrium(FlashSpec spec1, FlashSpec spec2)
        {
            IMaterialStream stream = CurrentMaterialStream;
            IPhaseProperties mixture = stream.Phases[MixtureKey].Properties, vapor = stream.Phases[VaporKey].Properties;
            double? fraction = vapor.molarfraction, T = mixture.temperature;
            try
            {
                base.DW_CalcEquilibrium(spec1, spec2);
            }
            catch (ModelException)
            {
                // DWSIM has cleared the phases by now, and with them a vapour fraction that the user gave.
                vapor.molarfraction = fraction;
                throw;
            }
            bool isThermal = spec2 == FlashSpec.H || spec2 == FlashSpec.S;
            if (isThermal && inherited?.Attribute("from") != null && Streams.IsFeed(stream) && Log.IsNews(Streams.Name(stream).GetHashCode())
                && Math.Abs((T - mixture.temperature) ?? 0) > SameTemperature)
                Log.Warn(Streams.Label(stream) + ComponentName + FormattableString.Invariant(
                    $": its given enthalpy or entropy means {mixture.temperature:G6} K here, and the stream had {T:G6} K. ")
                    + "If that value came from another package, give the temperature or the vapour fraction instead.");
        }

        public override void DW_CalcPhaseProps(Phase Phase) => Fill(Phase, true);

        public override void DW_CalcProp(string property, Phase phase)
        {
            string name = property.ToLowerInvariant();
            if (name == "surfacetension") FillSurfaceTension(CurrentMaterialStream);
            else Fill(phase, name.Contains("viscosity") || name.Contains("conductivity"));
        }

        public override void DW_CalcOverallProps()
        {
            base.DW_CalcOverallProps();
            if (!HostTransport) FillSurfaceTension(CurrentMaterialStream);
            ReportDoubts(CurrentMaterialStream);
        }

        /// <summary>In m3/mol, from v = RT (d ln phi/dP + 1/P).</summary>
        public override void DW_CalcCompPartialVolume(Phase phase, double T, double P)
        {
            if (phase == Phase.Mixture || phase == Phase.Liquid || phase == Phase.Solid) return;
            IPhase target = CurrentMaterialStream.Phases[RET_PHASEID(phase)];
            double[] x = Fractions(target);
            if (Fluid.Absent(x)) return;
            PhaseValues values = Evaluate(x, T, P, StateOf(target), Want.Thermal);
            double[] volumes = Vector(x.Length, k => GasConstant * T * (values.dLnPhidP(k) + 1 / P));
            // A liquid without the Poynting factor has volumes that its fugacities know nothing of. They mix ideally.
            if (Array.TrueForAll(volumes, volume => Math.Abs(volume) < 1e-6 * values.Volume))
                volumes = Vector(x.Length, k => PureLiquid(k, T, P).Volume);
            int i = 0;
            foreach (ICompound compound in target.Compounds.Values) compound.PartialVolume = volumes[i++];
        }

        public override double CalcIsothermalCompressibility(IPhase p) => OfPresent(p, (phase, T) => -phase.dVdP / phase.Volume);

        public override double CalcJouleThomsonCoefficient(IPhase p) => OfPresent(p, (phase, T) => (T * phase.dVdT - phase.Volume) / phase.Cp);

        void Fill(Phase phase, bool withTransport)
        {
            if (phase == Phase.Mixture)
            {
                DW_CalcOverallProps();
                return;
            }
            int key = RET_PHASEID(phase);
            IPhaseProperties stream = CurrentMaterialStream.Phases[MixtureKey].Properties;
            IPhase target = CurrentMaterialStream.Phases[key];
            IPhaseProperties properties = target.Properties;
            double[] x = Fractions(target);
            bool absent = Fluid.Absent(x);
            properties.molarflow = (stream.molarflow ?? 0) * (properties.molarfraction ?? 0);
            properties.massflow = absent ? 0 : properties.molarflow * Bound(x).MolarMass(x) / 1000;
            if (phase == Phase.Liquid) DW_CalcLiqMixtureProps();
            else if (phase == Phase.Solid) DW_CalcSolidPhaseProps();
            else if (!absent)
            {
                FillFluid(properties, key, x, stream.temperature ?? 0, stream.pressure ?? 0, withTransport);
                DW_CalcCompFugCoeff(phase);
                DW_CalcCompVolFlow(key);
            }
        }

        void FillFluid(IPhaseProperties properties, int key, double[] x, double T, double P, bool withTransport)
        {
            Fluid fluid = Bound(x);
            State state = key == VaporKey ? State.Vapor : State.Liquid;
            Thermal thermal = ThermalOf(x, T, P, key == VaporKey ? Kind.Vapor : Kind.Liquid);
            double molarMass = fluid.MolarMass(x), volume = Evaluate(x, T, P, state, Want.Fugacity).Volume;
            double density = HostsDensity(x, T, P, state) ?? molarMass / 1000 / volume;
            properties.molecularWeight = molarMass;
            properties.compressibilityFactor = P * volume / (GasConstant * T);
            properties.density = density;
            properties.volumetric_flow = properties.massflow / density;
            properties.molar_enthalpy = thermal.Enthalpy;
            properties.molar_entropy = thermal.Entropy;
            properties.enthalpy = thermal.Enthalpy / molarMass;
            properties.entropy = thermal.Entropy / molarMass;
            properties.heatCapacityCp = thermal.Cp / molarMass;
            properties.heatCapacityCv = (thermal.Cp - CpLessCv(x, T, P, state)) / molarMass;
            if (!withTransport) return;
            double[] transport = HostTransport ? HostsTransport(key, x, T, P) : fluid.Transport(x, T, P, key == VaporKey ? Root.Vapor : Root.Liquid);
            properties.viscosity = transport[0];
            properties.kinematic_viscosity = transport[0] / density;
            properties.thermalConductivity = transport[1];
        }

        /// <summary>In J/(mol K). An incompressible liquid has one heat capacity.</summary>
        double CpLessCv(double[] x, double T, double P, State state)
        {
            PhaseValues phase = Evaluate(x, T, P, state, Want.Thermal);
            return phase.dVdP < 0 ? -T * phase.dVdT * phase.dVdT / phase.dVdP : 0;
        }

        /// <summary>Viscosity and thermal conductivity by DWSIM's correlations, which read the phase from the stream.</summary>
        double[] HostsTransport(int key, double[] x, double T, double P)
        {
            return binding.HostsTransport.Get(key, T, P, x, x, () => key == VaporKey
                ? new[] { AUX_VAPVISCm(T, Density(x, T, P, State.Vapor), Bound(x).MolarMass(x)), AUX_CONDTG(T, P) }
                : new[] { AUX_LIQVISCm(T, P, key), AUX_CONDTL(T, key) });
        }

        /// <summary>Judging takes a millisecond, so it is left out for a phase that is much like an earlier one.</summary>
        void ReportDoubts(IMaterialStream stream)
        {
            if (Streams.Name(stream) == null) return;
            double T = stream.Phases[MixtureKey].Properties.temperature ?? 0, P = StreamPressure;
            foreach (int key in new[] { VaporKey, FirstLiquidKey, SecondLiquidKey })
            {
                if (!Present(stream.Phases[key])) continue;
                double[] x = Fractions(stream.Phases[key]);
                Fluid fluid = Bound(x);
                if (!Log.IsNews(Region(fluid, key, T, P, x))) continue;
                string others = (HostTransport ? "transport " : "") + (HostDensity && key != VaporKey ? "density " : "") + (heat != Heat.Model ? "heat" : "");
                foreach (string doubt in fluid.Doubts(Log, x, T, P, key == VaporKey ? Root.Vapor : Root.Liquid, others))
                    Log.Warn(Streams.Label(stream) + ComponentName + ": " + doubt, doubt);
            }
        }

        /// <summary>A hash that is the same for phases within about 4 % in T and 40 % in P, and of a like composition.</summary>
        static long Region(Fluid fluid, int key, double T, double P, double[] x)
        {
            long hash = unchecked(((fluid.Number * 31 + key) * 1009 + (long)(25 * Math.Log(T))) * 1009 + (long)(3 * Math.Log(P)));
            foreach (double fraction in x) hash = unchecked(hash * 31 + Band(fraction));
            return hash;
        }

        /// <summary>Absent, a trace, a minor compound, or a main one in steps of a fifth.</summary>
        static long Band(double fraction)
        {
            if (fraction > 0.1) return 3 + (long)(5 * fraction);
            if (fraction > 1e-3) return 2;
            return fraction > 0 ? 1 : 0;
        }

        /// <summary>Each liquid gets its own, and the stream their mean by amount.</summary>
        void FillSurfaceTension(IMaterialStream stream)
        {
            IPhaseProperties mixture = stream.Phases[MixtureKey].Properties;
            IPhase vapor = stream.Phases[VaporKey];
            double[] y = Present(vapor) ? Fractions(vapor) : new double[vapor.Compounds.Count];
            double sum = 0, amount = 0;
            foreach (int key in new[] { FirstLiquidKey, SecondLiquidKey })
            {
                IPhase liquid = stream.Phases[key];
                liquid.Properties.surfaceTension = 0;
                if (!Present(liquid)) continue;
                double tension = HostTransport ? AUX_SURFTM(key, mixture.temperature ?? 0)
                    : Bound(y).SurfaceTension(Fractions(liquid), y, mixture.temperature ?? 0, mixture.pressure ?? 0);
                liquid.Properties.surfaceTension = tension;
                sum += liquid.Properties.molarfraction.Value * tension;
                amount += liquid.Properties.molarfraction.Value;
            }
            mixture.surfaceTension = stream.Phases[AllLiquidKey].Properties.surfaceTension = amount > 0 ? sum / amount : 0;
        }

        double OfPresent(IPhase phase, Func<PhaseValues, double, double> property)
        {
            if (!Present(phase) || phase.Name == "Mixture" || phase.Name == "OverallLiquid" || phase.Name == "Solid") return 0;
            IPhaseProperties stream = CurrentMaterialStream.Phases[MixtureKey].Properties;
            double T = stream.temperature ?? 0;
            return property(Evaluate(Fractions(phase), T, stream.pressure ?? 0, StateOf(phase), Want.Thermal), T);
        }

        static bool Present(IPhase phase) => phase.Properties.molarfraction > 0 && !Fluid.Absent(Fractions(phase));

        static State StateOf(IPhase phase) => phase.Name == "Vapor" ? State.Vapor : State.Liquid;

        static double[] Fractions(IPhase phase)
        {
            var x = new double[phase.Compounds.Count];
            int i = 0;
            foreach (ICompound compound in phase.Compounds.Values) x[i++] = compound.MoleFraction ?? 0;
            return x;
        }
    }
}
