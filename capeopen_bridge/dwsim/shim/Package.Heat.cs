using System;
using System.Collections.Generic;
using DWSIM.Interfaces;
using DWSIM.Thermodynamics.PropertyPackages;

namespace CapeOpenBridge.Dwsim
{
    /// <summary>In SI units per mole.</summary>
    internal struct Thermal
    {
        public double Enthalpy, Entropy, Cp;

        public Thermal(PhaseValues phase)
        {
            Enthalpy = phase.Enthalpy;
            Entropy = phase.Entropy;
            Cp = phase.Cp;
        }

        public void Add(double amount, Thermal other)
        {
            Enthalpy += amount * other.Enthalpy;
            Entropy += amount * other.Entropy;
            Cp += amount * other.Cp;
        }
    }

    // Enthalpy, entropy and Cp by the chosen method. DWSIM's units are kJ/kg and kJ/(kg K).
    public abstract partial class Package
    {
        const double TemperatureStep = 1e-3;

        public override double DW_CalcEnthalpy(Array Vx, double T, double P, State st) => PerMass(Vx, T, P, st, false).Enthalpy;

        public override double DW_CalcEntropy(Array Vx, double T, double P, State st) => PerMass(Vx, T, P, st, false).Entropy;

        public override double DW_CalcdEnthalpydT(double[] Vx, double T, double P, State st) => PerMass(Vx, T, P, st, true).Cp;

        public override double DW_CalcdEntropydT(double[] Vx, double T, double P, State st) => DW_CalcdEnthalpydT(Vx, T, P, st) / T;

        public override double DW_CalcEnthalpyDeparture(Array Vx, double T, double P, State st)
            => Departure(Vx, T, P, st, DW_CalcEnthalpy(Vx, T, P, st), phase => phase.Enthalpy - phase.ResidualEnthalpy);

        public override double DW_CalcEntropyDeparture(Array Vx, double T, double P, State st)
            => Departure(Vx, T, P, st, DW_CalcEntropy(Vx, T, P, st), phase => phase.Entropy - phase.ResidualEntropy);

        /// <summary>DWSIM's own version calls DW_CalcEnthalpy at one atmosphere.</summary>
        public override double DW_CalcSolidEnthalpy(double T, double[] Vx, List<ICompoundConstantProperties> cprops)
            => DW_CalcEnthalpy(Vx, T, StreamPressure, State.Solid);

        public override double DW_CalcSolidHeatCapacityCp(double T, double[] Vx, List<ICompoundConstantProperties> cprops)
            => DW_CalcdEnthalpydT(Vx, T, StreamPressure, State.Solid);

        double Departure(Array amounts, double T, double P, State state, double whole, Func<PhaseValues, double> idealGas)
        {
            double[] x = Doubles(amounts);
            return Fluid.Absent(x) ? 0 : whole - idealGas(Evaluate(x, T, P, state, Want.Thermal)) / Bound(x).MolarMass(x);
        }

        Thermal PerMass(Array amounts, double T, double P, State state, bool withCp)
        {
            double[] x = Doubles(amounts);
            var result = new Thermal();
            Kind kind = state == State.Vapor ? Kind.Vapor : state == State.Solid ? Kind.Solid : Kind.Liquid;
            if (!Fluid.Absent(x)) result.Add(1 / Bound(x).MolarMass(x), ThermalOf(x, T, P, kind, withCp));
            return result;
        }

        /// <summary>Without `withCp`, the heat capacity may be left out.</summary>
        internal Thermal ThermalOf(double[] x, double T, double P, Kind kind, bool withCp = true)
        {
            if (kind == Kind.Solid) return SolidThermal(x, T, P);
            PhaseValues phase = Bound(x).Phase(x, T, P, kind == Kind.Vapor ? Root.Vapor : Root.Liquid, Want.Thermal);
            if (heat == Heat.Model || heat != Heat.LeeKesler && kind == Kind.Vapor) return new Thermal(phase);
            Thermal values = heat == Heat.LeeKesler ? ByLeeKesler(x, T, P, kind, phase) : ByLatentHeats(x, T, P, phase);
            if (withCp) values.Cp = (ThermalOf(x, T + TemperatureStep, P, kind, false).Enthalpy - values.Enthalpy) / TemperatureStep;
            if (!Fluid.IsFinite(values.Enthalpy + values.Entropy + values.Cp))
                throw Bound(x).Fault("the enthalpy method has no value. Choose the model's enthalpies in the package's editor", Specification.TP, T, P, x);
            return values;
        }

        Thermal ByLeeKesler(double[] x, double T, double P, Kind kind, PhaseValues phase)
        {
            Thermal values = LeeKesler.Departure(Constants, x, T, P, kind == Kind.Liquid);
            values.Enthalpy += phase.Enthalpy - phase.ResidualEnthalpy;
            values.Entropy += phase.Entropy - phase.ResidualEntropy;
            return values;
        }

        Thermal ByLatentHeats(double[] x, double T, double P, PhaseValues liquid)
        {
            double enthalpy = FromLatentHeats(x, T, P, liquid), gibbsVolume = GasConstant * T / P, total = Fluid.Total(x);
            for (int i = 0; i < x.Length; i++)
                if (x[i] > 0) gibbsVolume += x[i] / total * GasConstant * T * liquid.dLnPhidP(i);
            // The Gibbs energy stays the model's, with the work of compression where the model leaves that out.
            double entropy = liquid.Entropy + (enthalpy - liquid.Enthalpy - P * (liquid.Volume - gibbsVolume)) / T;
            return new Thermal { Enthalpy = enthalpy, Entropy = entropy };
        }

        double FromLatentHeats(double[] x, double T, double P, PhaseValues liquid)
        {
            double total = Fluid.Total(x), enthalpy = liquid.Enthalpy + P * liquid.Volume;
            if (heat == Heat.Latent) enthalpy -= liquid.ResidualEnthalpy;
            for (int i = 0; i < x.Length; i++)
            {
                if (!(x[i] > 0)) continue;
                enthalpy -= x[i] / total * LatentHeat(i, T, P);
                if (heat == Heat.LatentAndExcess) enthalpy -= x[i] / total * PureLiquid(i, T, P).ResidualEnthalpy;
            }
            return enthalpy;
        }

        /// <summary>The flowsheet's, or the model's where the flowsheet has none.</summary>
        double LatentHeat(int i, double T, double P)
        {
            ICompoundConstantProperties compound = Constants[i];
            if (T >= compound.Critical_Temperature) return 0;
            double given = CurrentMaterialStream == null ? 0 : Convert.ToDouble(AUX_HVAPi(compound.Name, T)) * compound.Molar_Weight;
            return given > 0 && !double.IsInfinity(given) ? given : -PureLiquid(i, T, P).ResidualEnthalpy;
        }

        PhaseValues PureLiquid(int i, double T, double P) => Evaluate(Alone(i), T, P, State.Liquid, Want.Thermal);

        double[] Alone(int i)
        {
            var x = new double[Constants.Length];
            x[i] = 1;
            return x;
        }
    }
}
