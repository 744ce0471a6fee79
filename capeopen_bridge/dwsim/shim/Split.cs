using System;
using System.Collections.Generic;
using System.Linq;

namespace CapeOpenBridge.Dwsim
{
    /// <summary>
    /// The flash of one feed under the user's flash settings. With none, it is one call of the compiled flash. Others
    /// change the flash at given T and P, and the remaining specifications are then met by a search over those.
    /// </summary>
    internal sealed partial class Split
    {
        // One more than DWSIM can hold, so that a third liquid is reported and not missed.
        const int MostPhases = 4;
        const double LeastT = 1, MostT = 5000, LeastP = 1e-20, MostP = 1e9, RoomT = 298.15;
        const double EnthalpyTolerance = 1e-5, EntropyTolerance = 1e-8, FractionTolerance = 1e-10;
        // The vapour fraction that stands for a bubble point in a search, which cannot tell 0 at that point from 0 below it.
        const double FirstBubble = 1e-9;

        readonly Package owner;
        readonly Fluid fluid;
        readonly double[] feed;
        // The forced solids, and the mole fractions of the rest. The first is null if there are none.
        readonly Share held;
        readonly double[] z;
        // The positions of the only compound of `z`, and of immiscible water; or -1.
        readonly int pure, water;

        public Split(Package owner, double[] amounts)
        {
            this.owner = owner;
            fluid = owner.Bound(amounts);
            z = feed = amounts;
            double total = 0;
            int main = 0;
            for (int i = 0; i < z.Length; i++)
            {
                total += Math.Max(z[i], 0);
                if (z[i] > z[main]) main = i;
            }
            if (Math.Abs(total - 1) > 1e-13) z = feed = Array.ConvertAll(amounts, amount => Math.Max(amount, 0) / total);
            bool isPure = z[main] > owner.SingleCompoundCheckThreshold;
            double[] solids = null;
            for (int i = 0; i < z.Length; i++)
            {
                if (!(z[i] > 0 && owner.IsHeldSolid(i, isPure && i == main))) continue;
                if (solids == null) solids = new double[z.Length];
                solids[i] = z[i];
            }
            if (solids != null)
            {
                held = Share.Of(Kind.Solid, solids);
                z = Share.Of(Kind.Liquid, z.Zip(solids, (all, solid) => all - solid).ToArray()).X;
                main = Array.IndexOf(z, z.Max());
            }
            pure = z[main] > owner.SingleCompoundCheckThreshold ? main : -1;
            water = pure < 0 && fluid.Water >= 0 && z[fluid.Water] > 0 && owner.WaterIsImmiscible ? fluid.Water : -1;
        }

        /// <summary>`guess` is a temperature, or a pressure where that is sought. It may be 0.</summary>
        public Equilibrium Solve(Specification given, double first, double second, double guess)
        {
            if (given == Specification.TP)
            {
                if (pure >= 0) WarnOfBoiling(first, second);
                return At(first, second);
            }
            bool thermal = given == Specification.PH || given == Specification.PS;
            Equilibrium found = thermal ? WithHeat(given, first, second, guess) : WithVapor(given, first, second, guess);
            if (found == null) throw fluid.Fault("no state meets this specification", given, first, second, feed);
            return found;
        }

        Equilibrium At(double T, double P) => Fluid.Absent(z) ? new Equilibrium(T, P, held) : WithHeld(RestAt(T, P));

        /// <summary>The phases of all but the forced solids, with fractions that add up to 1.</summary>
        Equilibrium RestAt(double T, double P)
        {
            if (pure >= 0) return PureAt(T, P);
            return water >= 0 ? BesideWater(T, P) : FluidsAt(z, T, P, owner.AllowsTwoLiquids);
        }

        Equilibrium WithHeld(Equilibrium rest)
        {
            if (held == null || rest == null) return rest;
            Equilibrium whole = rest.Scaled(1 - held.Fraction);
            whole.Phases.Add(held);
            return whole;
        }

        Equilibrium FluidsAt(double[] amounts, double T, double P, bool twoLiquids)
        {
            Equilibrium found = Compiled(Specification.TP, T, P, amounts, twoLiquids);
            return twoLiquids || found.Liquids.Count < 2 ? found : WithOneLiquid(found);
        }

        Equilibrium Compiled(Specification given, double first, double second, double[] amounts, bool twoLiquids)
        {
            Fluid used = owner.FindsSolids ? fluid.WithSolids : fluid;
            return used.Flash(given, first, second, amounts, twoLiquids || used.HasSolids ? MostPhases : 2);
        }

        /// <summary>The compiled flash's answer, or null if the settings rule it out.</summary>
        Equilibrium Directly(Specification given, double first, double second)
        {
            if (water >= 0) return null;
            Equilibrium found = Compiled(given, first, second, z, owner.AllowsTwoLiquids);
            if (pure >= 0 && IsFrozen(found.T)) found = fluid.WithSolids.Flash(given, first, second, z, MostPhases);
            if (owner.SolidPhaseEnthalpy_UsesCp && found.Phases.Exists(phase => phase.Kind == Kind.Solid)) return null;
            return owner.AllowsTwoLiquids || found.Liquids.Count < 2 ? found : null;
        }

        Equilibrium WithHeat(Specification given, double P, double target, double guess)
        {
            bool enthalpy = given == Specification.PH;
            Func<Equilibrium, double> excess = state => state.Phases.Sum(phase => {
                if (!(phase.Fraction > 0)) return 0;
                Thermal values = owner.ThermalOf(phase.X, state.T, P, phase.Kind, false);
                return phase.Fraction * (enthalpy ? values.Enthalpy : values.Entropy);
            }) - target;
            if (!Fluid.IsFinite(target)) throw fluid.Fault("the specified value is not finite", given, P, target, feed);
            double boiling = CurveBoilingPoint(P);
            if (boiling > 0)
            {
                double liquid = excess(WithHeld(Boiling(boiling, P, 0))), vapor = excess(WithHeld(Boiling(boiling, P, 1)));
                if (liquid <= 0 && vapor >= 0) return WithHeld(Boiling(boiling, P, liquid / (liquid - vapor)));
                // Start on the right side of the jump.
                guess = liquid > 0 ? Math.Min(guess > 0 ? guess : RoomT, boiling * (1 - 1e-9)) : Math.Max(guess, boiling * (1 + 1e-9));
            }
            else if (held == null && owner.HeatMethod == Heat.Model)
            {
                Equilibrium found = Directly(given, P, target);
                if (found != null) return found;
            }
            return Meet(T => At(T, P), excess, guess > 0 ? guess : RoomT, 0.005, LeastT, MostT, enthalpy ? EnthalpyTolerance : EntropyTolerance);
        }

        Equilibrium WithVapor(Specification given, double first, double fraction, double guess)
        {
            if (Fluid.Absent(z) || !(fraction >= 0 && fraction <= 1)) return null;
            // The fraction is of the whole stream, but no more than its fluids can vaporise.
            double share = held == null ? fraction : Math.Min(fraction / (1 - held.Fraction), 1);
            return WithHeld(OnCurve(given, first, share) ?? Directly(given, first, share) ?? SearchForVapor(given, first, share, guess));
        }

        /// <summary>The state in which `share` of all but the forced solids is vapour; null if there is none.</summary>
        Equilibrium SearchForVapor(Specification given, double first, double share, double guess)
        {
            double target = Math.Min(Math.Max(share, FirstBubble), 1 - FirstBubble);
            Equilibrium found = given == Specification.PVaporFraction
                ? Meet(T => RestAt(T, first), state => state.VaporFraction - target, guess > 0 ? guess : RoomT, 0.005, LeastT, MostT, FractionTolerance)
                : Meet(P => RestAt(first, P), state => target - state.VaporFraction, guess > 0 ? guess : 1e5, 0.1, LeastP, MostP, FractionTolerance);
            if (found == null || share > 0 && share < 1) return found;
            // At a bubble or dew point, the new phase is there with no amount.
            foreach (Share phase in found.Phases)
                if (phase.Kind == Kind.Vapor ? share == 0 : share == 1) phase.Fraction = 0;
            return found.Scaled(1 / found.Phases.Sum(phase => phase.Fraction));
        }

        /// <summary>The state `at` the value for which `excess` is zero, or a blend of the two sides of a jump across zero.</summary>
        static Equilibrium Meet(Func<double, Equilibrium> at, Func<Equilibrium, double> excess, double start, double step, double least, double most, double tolerance)
        {
            var tried = new Dictionary<double, Equilibrium>();
            Search? zero = Search.Find(value => excess(tried[value] = at(value)), start, step, least, most, tolerance);
            return zero == null ? null : tried[zero.Value.Low].Blend(tried[zero.Value.High], zero.Value.Weight);
        }
    }
}
