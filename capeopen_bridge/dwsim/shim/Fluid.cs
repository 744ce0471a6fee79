using System;
using System.Collections.Generic;
using System.Globalization;
using System.Linq;
using System.Runtime.InteropServices;
using System.Text;
using System.Xml.Linq;

namespace CapeOpenBridge.Dwsim
{
    internal enum Root : long { Liquid = 0, Vapor = 1, Solid = 5 }

    [Flags]
    internal enum Want : long { Fugacity = 0, Thermal = 1, Composition = 2 }

    /// <summary>What Python answers. None of these is asked inside a flash or a column's iterations.</summary>
    internal enum Query : long { LiquidTransport, VaporTransport, SurfaceTension }

    internal enum Specification : long { TP, PH, PS, PVaporFraction, TVaporFraction }

    /// <summary>One phase as the kernel describes it: SI, per mole, compounds in the stream's order.</summary>
    internal struct PhaseValues
    {
        public const int Header = 8;
        readonly double[] values;
        readonly int[] slots;
        readonly int size;

        public PhaseValues(double[] values, int[] slots, int size)
        {
            this.values = values;
            this.slots = slots;
            this.size = size;
        }

        public double Volume => values[0];
        public double Enthalpy => values[1];
        public double Entropy => values[2];
        public double ResidualEnthalpy => values[3];
        public double ResidualEntropy => values[4];
        public double Cp => values[5];
        public double dVdT => values[6];
        public double dVdP => values[7];
        public double LnPhi(int i) => values[Header + slots[i]];
        public double dLnPhidT(int i) => values[Header + size + slots[i]];
        public double dLnPhidP(int i) => values[Header + 2 * size + slots[i]];
        public double dLnPhidn(int i, int j) => values[Header + (3 + slots[i]) * size + slots[j]];
    }

    /// <summary>
    /// A compiled package for one list of compounds, called by address. Its numbers never change and every call has its
    /// own buffers, so all of DWSIM's threads may share it.
    /// </summary>
    internal sealed class Fluid
    {
        [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
        delegate long PhaseFunction(IntPtr fluid, double T, double P, double[] x, Root root, Want want, [Out] double[] values);

        [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
        delegate long FlashFunction(
            IntPtr fluid, Specification given, double first, double second, double[] z, long maxPhases, [Out] double[] values);

        [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
        delegate long QueryFunction(
            Query query, double T, double P, double[] x, double[] y, [Out] double[] values, [Out] byte[] message, long room);

        const int MessageRoom = 1024;
        const double LargestExponent = 600;
        static readonly string[] Conditions = {
            "T = {0} K, P = {1} Pa", "P = {0} Pa, enthalpy = {1} J/mol", "P = {0} Pa, entropy = {1} J/(mol K)",
            "P = {0} Pa, vapour fraction {1}", "T = {0} K, vapour fraction {1}",
        };

        public readonly string Title, Model;
        public readonly string[] Warnings;
        /// <summary>The position of water, or -1.</summary>
        public readonly int Water;
        public readonly bool HasSolids, IsReferenceEquation;
        /// <summary>By which Python knows it.</summary>
        public readonly long Number;
        readonly Compounds compounds;
        readonly Memo answers = new Memo();
        readonly double?[] warmestSolids;
        string text;
        Fluid withSolids;
        readonly IntPtr handle;
        readonly PhaseFunction phase;
        readonly FlashFunction flash;
        readonly QueryFunction ask;
        readonly Dictionary<long, string> messages;
        readonly Dictionary<string, int> positions;
        readonly HeatCapacity[] heatCapacities;
        readonly string[] names;
        readonly double[] molarMasses, Tc, Pc, omega;
        // A configured package may hold more compounds than the stream, and in another order.
        readonly int[] slots;
        readonly int size;

        public Fluid(string title, Compounds compounds, XElement reply)
        {
            Title = title;
            this.compounds = compounds;
            Model = (string)reply.Attribute("model");
            Number = (long)reply.Attribute("number");
            Water = (int)reply.Attribute("water");
            HasSolids = (bool)reply.Attribute("solids");
            IsReferenceEquation = (bool)reply.Attribute("reference");
            warmestSolids = new double?[compounds.Items.Length];
            Warnings = reply.Elements("warning").Select(warning => warning.Value).ToArray();
            handle = Address(reply, "fluid");
            phase = Marshal.GetDelegateForFunctionPointer<PhaseFunction>(Address(reply, "phase"));
            flash = Marshal.GetDelegateForFunctionPointer<FlashFunction>(Address(reply, "flash"));
            ask = Marshal.GetDelegateForFunctionPointer<QueryFunction>(Address(reply, "query"));
            messages = reply.Elements("message").ToDictionary(message => (long)message.Attribute("status"), message => message.Value);
            heatCapacities = reply.Elements("heat_capacity").Select(each => each.HasElements ? new HeatCapacity(each) : null).ToArray();
            slots = reply.Elements("slot").Select(slot => (int)slot).ToArray();
            size = (int)reply.Attribute("size");
            names = Array.ConvertAll(compounds.Items, c => c.Name);
            positions = Enumerable.Range(0, names.Length).ToDictionary(i => names[i]);
            molarMasses = Array.ConvertAll(compounds.Items, c => c.Molar_Weight);
            Tc = Array.ConvertAll(compounds.Items, c => c.Critical_Temperature);
            Pc = Array.ConvertAll(compounds.Items, c => c.Critical_Pressure);
            omega = Array.ConvertAll(compounds.Items, c => c.Acentric_Factor);
        }

        public int Count => slots.Length;

        /// <summary>Its package file.</summary>
        public string Text => text ?? (text = Request("file").Value);

        /// <summary>The same package with the core's pure solids.</summary>
        public Fluid WithSolids => HasSolids ? this : withSolids ?? (withSolids = new Fluid(Title, compounds, Request("solids")));

        /// <summary>The sum of the amounts that count.</summary>
        public static double Total(double[] x)
        {
            double total = 0;
            foreach (double amount in x)
                if (amount > 0) total += amount;
            return total;
        }

        /// <summary>DWSIM passes all zeros for a phase that is not there.</summary>
        public static bool Absent(double[] x)
        {
            foreach (double amount in x)
                if (!(amount <= 0)) return false;
            return true;
        }

        /// <summary>The .NET Framework has no double.IsFinite.</summary>
        public static bool IsFinite(double value) => !double.IsNaN(value) && !double.IsInfinity(value);

        /// <summary>Neither 0 nor infinite, for which DWSIM would put in an estimate without saying so.</summary>
        public static double Exp(double exponent) => Math.Exp(Math.Max(-LargestExponent, Math.Min(LargestExponent, exponent)));

        /// <summary>Null if DWSIM's curve is to be used.</summary>
        public HeatCapacity IdealGasCp(string compound, out double molarMass)
        {
            int i;
            bool known = positions.TryGetValue(compound, out i);
            molarMass = molarMasses[i];
            return known ? heatCapacities[i] : null;
        }

        /// <summary>
        /// g/mol: J/mol divided by this is DWSIM's kJ/kg. These are DWSIM's molar masses even where the model has its
        /// own, because DWSIM gets its mass flows from them, and a duty is a mass flow times a change in kJ/kg.
        /// </summary>
        public double MolarMass(double[] x)
        {
            double mass = 0, total = 0;
            for (int i = 0; i < x.Length; i++)
            {
                if (x[i] <= 0) continue;
                mass += x[i] * molarMasses[i];
                total += x[i];
            }
            return mass / total;
        }

        /// <summary>Wilson's estimate of the K values, for where there is no second phase to take them from.</summary>
        public double[] EstimateK(double T, double P)
        {
            var K = new double[Count];
            for (int i = 0; i < K.Length; i++) K[i] = Exp(Math.Log(Pc[i] / P) + 5.373 * (1 + omega[i]) * (1 - Tc[i] / T));
            return K;
        }

        /// <summary>An absent phase has zeros throughout, so its fugacity coefficients are 1.</summary>
        public PhaseValues Phase(double[] x, double T, double P, Root root, Want want)
        {
            int rows = want == Want.Fugacity ? 1 : want == Want.Thermal ? 3 : 3 + size;
            var values = new double[PhaseValues.Header + rows * size];
            if (!Absent(x))
            {
                long status = phase(handle, T, P, Spread(x), root, want, values);
                double sum = 0;
                foreach (double value in values) sum += value;
                if (status != 0 || !IsFinite(sum))
                    throw Fault(status != 0 ? Explain(status) : "The model returned a value that is not finite.", Specification.TP, T, P, x);
            }
            return new PhaseValues(values, slots, size);
        }

        /// <summary>The pure solid of compound i; null if the package has none at this temperature.</summary>
        public PhaseValues? Solid(int i, double T, double P)
        {
            double[] alone = new double[size], values = new double[PhaseValues.Header + 3 * size];
            alone[slots[i]] = 1;
            return phase(handle, T, P, alone, Root.Solid, Want.Thermal, values) == 0 ? new PhaseValues(values, slots, size) : (PhaseValues?)null;
        }

        /// <summary>The highest temperature at which compound i has a solid; 0 if it has none.</summary>
        public double WarmestSolid(int i)
        {
            if (warmestSolids[i] != null) return warmestSolids[i].Value;
            double low = 0, high = 5000;
            while (high - low > 1e-6)
            {
                if (Solid(i, (low + high) / 2, 1e5) != null) low = (low + high) / 2;
                else high = (low + high) / 2;
            }
            warmestSolids[i] = low;
            return low;
        }

        public Equilibrium Flash(Specification given, double first, double second, double[] z, int maxPhases)
        {
            var values = new double[4 + maxPhases * (2 + size)];
            long status = flash(handle, given, first, second, Spread(z), maxPhases, values);
            if (status != 0) throw Fault(Explain(status), given, first, second, z);
            var found = new Equilibrium(values[0], values[1]);
            for (int k = 0; k < values[2]; k++)
            {
                int start = 4 + k * (2 + size);
                var x = new double[Count];
                for (int i = 0; i < x.Length; i++) x[i] = values[start + 2 + slots[i]];
                found.Phases.Add(new Share { Kind = (Kind)values[start], Fraction = values[start + 1], X = x });
            }
            return found;
        }

        /// <summary>Viscosity in Pa s and thermal conductivity in W/(m K).</summary>
        public double[] Transport(double[] x, double T, double P, Root root)
            => Ask(root == Root.Vapor ? Query.VaporTransport : Query.LiquidTransport, T, P, x, x);

        /// <summary>N/m. The vapour may be absent.</summary>
        public double SurfaceTension(double[] liquid, double[] vapor, double T, double P) => Ask(Query.SurfaceTension, T, P, liquid, vapor)[0];

        /// <summary>What the flowsheet of this log has not yet been told of a phase, but for the properties in `except`.</summary>
        public IEnumerable<string> Doubts(Log log, double[] x, double T, double P, Root root, string except)
        {
            XElement reply = Request("doubts", new XAttribute("log", log.Number), new XAttribute("T", T), new XAttribute("P", P),
                new XAttribute("kind", root == Root.Vapor ? "vapor" : "liquid"), new XAttribute("except", except), Amounts(x));
            return reply.Elements("warning").Select(warning => warning.Value);
        }

        public XElement Envelope(double[] z, double? quality) => Request("envelope", quality == null ? null : new XAttribute("quality", quality), Amounts(z));

        IEnumerable<XElement> Amounts(double[] x) => Spread(x).Select(amount => new XElement("amount", amount));

        XElement Request(string kind, params object[] content) => Interpreter.Ask(new XElement(kind, new XAttribute("of", Number), content));

        public ModelException Fault(string cause, Specification given, double first, double second, double[] x)
        {
            CultureInfo plain = CultureInfo.InvariantCulture;
            string conditions = string.Format(plain, Conditions[(int)given], first.ToString("G8", plain), second.ToString("G8", plain));
            string feed = string.Join(", ", names.Zip(x, (name, amount) => name + " " + amount.ToString("G6", plain)));
            return new ModelException(Title + ": " + cause.TrimEnd('.') + ". At " + conditions + ", with " + feed + ".");
        }

        double[] Ask(Query query, double T, double P, double[] x, double[] y)
        {
            return answers.Get((long)query, T, P, x, y, () => {
                var values = new double[2];
                var message = new byte[MessageRoom];
                long length = ask(query, T, P, Spread(x), Spread(y), values, message, message.Length);
                if (length != 0) throw Fault(Encoding.UTF8.GetString(message, 0, (int)length), Specification.TP, T, P, x);
                return values;
            });
        }

        /// <summary>Amounts in the package's order. DWSIM's iterations overshoot below zero, which counts as zero.</summary>
        double[] Spread(double[] x)
        {
            if (x.Length != Count)
                throw new ModelException(Title + ": got " + x.Length + " amounts for the compounds " + string.Join(", ", names) + ".");
            var amounts = new double[size];
            for (int i = 0; i < x.Length; i++) amounts[slots[i]] = x[i] < 0 ? 0 : x[i];
            return amounts;
        }

        string Explain(long status) => messages.ContainsKey(status) ? messages[status] : "The model failed with status " + status;

        static IntPtr Address(XElement reply, string name) => new IntPtr((long)reply.Attribute(name));
    }
}
