using System;
using System.Collections.Concurrent;
using System.Collections.Generic;
using System.Linq;
using System.Xml.Linq;
using DWSIM.Interfaces;

namespace CapeOpenBridge.Dwsim
{
    // Finding the compiled package for the compounds of the current stream.
    public abstract partial class Package
    {
        /// <summary>The compounds last attached and, once something is calculated, their compiled package.</summary>
        sealed class Binding
        {
            public Compounds Compounds;
            public IFlowsheet Flowsheet;
            public object Solve;
            public volatile Fluid Fluid;
            public readonly Memo HostsTransport = new Memo();
        }

        // Shared, so that a clone or a second flowsheet finds its package without Python.
        static readonly ConcurrentDictionary<string, Fluid> fluids = new ConcurrentDictionary<string, Fluid>();

        volatile Binding binding;

        /// <summary>The package file of what this package calculates for the compounds of `stream`.</summary>
        public string PackageFile(IMaterialStream stream)
        {
            Refresh(stream.Flowsheet);
            return Resolve(new Compounds(stream), stream.Flowsheet).Fluid.Text;
        }

        public override void RunPostMaterialStreamSetRoutine()
        {
            IMaterialStream stream = CurrentMaterialStream;
            if (stream == null || stream.Phases[MixtureKey].Compounds.Count == 0) return;
            // A stream is attached thousands of times in one solve. The settings are read at the first.
            object solve = Solver.CurrentSolve();
            Binding last = binding;
            if (last != null && solve != null && solve == last.Solve && last.Compounds.AreThoseOf(stream)) return;
            IFlowsheet flowsheet = stream.Flowsheet ?? Flowsheet;
            Refresh(flowsheet);
            binding = new Binding { Compounds = new Compounds(stream), Flowsheet = flowsheet, Solve = solve };
        }

        /// <summary>The compiled package for the composition `x`.</summary>
        internal Fluid Bound(double[] x) => Bound(x.Length);

        /// <summary>The flowsheet's compounds, in the order of every composition.</summary>
        internal ICompoundConstantProperties[] Constants => binding.Compounds.Items;

        internal Log Log => Log.Of(binding?.Flowsheet ?? Flowsheet);

        Fluid Bound(int compoundCount)
        {
            // DWSIM also adds compounds to a stream that is already attached.
            if (binding == null || binding.Compounds.Items.Length != compoundCount) RunPostMaterialStreamSetRoutine();
            Binding current = binding;
            if (current == null)
                throw new ModelException(ComponentName + " has no compounds yet. Set its CurrentMaterialStream.");
            // No lock: a thread that waited here for one that waits for the GIL might be holding the GIL.
            return current.Fluid ?? (current.Fluid = Adopt(current.Compounds, current.Flowsheet));
        }

        Fluid Adopt(Compounds compounds, IFlowsheet flowsheet)
        {
            Resolved found = Resolve(compounds, flowsheet);
            // A utility, such as the binary diagram, attaches a stream with only some of the flowsheet's compounds.
            bool isSubset = compounds.Items.Length < flowsheet?.SelectedCompounds?.Count;
            if (!isSubset || resolved == null) resolved = found;
            foreach (string warning in found.Fluid.Warnings) Log.Of(flowsheet).Warn(ComponentName + ": " + warning);
            DescribeMethods();
            return found.Fluid;
        }

        Resolved Resolve(Compounds compounds, IFlowsheet flowsheet)
        {
            XElement request = Request(compounds);
            var made = new Resolved(compounds, request);
            Resolved last = resolved;
            if (StillHolds(last, made))
            {
                if (last.Fluid != null) return last;
                made = last;
            }
            Complete(request, compounds, flowsheet, made == last ? last : null);
            string key = made.For + Compounds.Digest(request.ToString());
            Fluid fluid;
            if (!fluids.TryGetValue(key, out fluid))
                fluid = fluids.GetOrAdd(key, new Fluid(Prefix + model, compounds, Ask(request, compounds)));
            made.Fluid = fluid;
            return made;
        }

        /// <summary>Release 1.0.0 saved no digest of the inputs, and had neither predecessors nor edits.</summary>
        bool StillHolds(Resolved last, Resolved wanted)
        {
            if (last == null || last.For != wanted.For) return false;
            return last.Inputs == null ? inherited == null && !edits.HasElements : last.Inputs == wanted.Inputs;
        }

        /// <summary>All that the user has set, and that the package must be resolved anew for if it changes.</summary>
        XElement Request(Compounds compounds)
        {
            if (unreadable != null)
                throw new ModelException(ComponentName + " was saved in format " + ((string)unreadable.Attribute("format") ?? "0")
                    + ", and this version reads format " + Format + ". Upgrade thermo-core, or add the package anew.");
            return new XElement("bind", new XAttribute("model", model), new XAttribute("own-heat", heat == Heat.Model),
                compounds.Describe(ForcedSolids), inherited?.Elements("parameters"), new XElement(edits));
        }

        /// <summary>Adds the saved package file if there is one, or else what the package is to be made from.</summary>
        void Complete(XElement request, Compounds compounds, IFlowsheet flowsheet, Resolved saved)
        {
            if (saved != null)
            {
                request.Elements("edits").Remove();
                request.Add(new XElement("package", saved.Text));
            }
            else if (configured != "") request.Add(new XElement("package", configured));
            else if (model == "auto") request.Add(Conditions(flowsheet));
            else if (request.Element("parameters") == null) request.Add(PairTables.FactoryKij(model, flowsheet, compounds));
        }

        /// <summary>The temperatures and pressures of the flowsheet's feeds, for which a model is to be chosen.</summary>
        static IEnumerable<XElement> Conditions(IFlowsheet flowsheet)
        {
            return from stream in Streams.All(flowsheet)
                   where Streams.IsFeed(stream)
                   let state = stream.Phases[MixtureKey].Properties
                   where state.temperature > 0 && state.pressure > 0
                   select new XElement("feed", new XAttribute("T", state.temperature), new XAttribute("P", state.pressure));
        }

        XElement Ask(XElement request, Compounds compounds)
            => Interpreter.Ask(request, (index, curve, T) => CurveValue(compounds.Items[index], curve, T));

        /// <summary>In SI units per mole. NaN if DWSIM has none.</summary>
        double CurveValue(ICompoundConstantProperties compound, Curve curve, double T)
        {
            if (curve == Curve.IdealGasCp) return Compounds.OrNaN(() => base.AUX_CPi(compound, T) * compound.Molar_Weight);
            if (curve == Curve.VaporPressure) return Compounds.OrNaN(() => AUX_PVAPi(compound, T));
            return Compounds.Value(compound, curve, T);
        }
    }
}
