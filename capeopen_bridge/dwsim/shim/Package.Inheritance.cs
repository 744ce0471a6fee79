using System;
using System.Collections;
using System.Collections.Generic;
using System.Globalization;
using System.Linq;
using System.Xml.Linq;
using DWSIM.Interfaces;
using DWSIM.Interfaces.Enums;
using DWSIM.Thermodynamics.PropertyPackages;
using DWSIM.Thermodynamics.PropertyPackages.Auxiliary.FlashAlgorithms;

namespace CapeOpenBridge.Dwsim
{
    // Taking over from one of DWSIM's packages in the same flowsheet, the predecessor. Later changes to it are followed
    // for as long as it is there. What was read last is saved, so the predecessor may be deleted.
    public abstract partial class Package
    {
        static readonly Dictionary<string, string> Counterparts = new Dictionary<string, string> {
            { "PengRobinson", "peng-robinson" }, { "PengRobinson1978", "peng-robinson-78" }, { "SRK", "srk" },
            { "Raoult", "ideal" }, { "NRTL", "nrtl" }, { "UNIQUAC", "uniquac" }, { "Wilson", "wilson" },
            { "UNIFAC", "unifac" }, { "MODFAC", "unifac-dortmund" },
            { "SteamTables", "multi-fluid" }, { "CoolProp", "multi-fluid" }, { "GERG2008", "gerg-2008" }, { "PCSAFT2", "pc-saft" },
        };
        // In K, of the critical temperature. The core takes only a compound below this for a gas.
        const double LightestSolvent = 320;
        static readonly string[] Cubics = { "peng-robinson", "peng-robinson-78", "srk" };
        static readonly string[] ActivityModels = { "ideal", "nrtl", "uniquac", "wilson", "unifac", "unifac-dortmund" };

        static readonly FlashSetting[] CarriedFlashSettings = {
            FlashSetting.ForceEquilibriumCalculationType, FlashSetting.HandleSolidsInDefaultEqCalcMode,
            FlashSetting.ImmiscibleWaterOption, FlashSetting.CalculateBubbleAndDewPoints,
        };
        // Properties of DWSIM's base class. These hold for any model:
        static readonly string[] CarriedSettings = {
            "ForcedSolids", "ImmiscibleLiquids", "PropertyOverrides", "SolidPhaseEnthalpy_UsesCp", "SingleCompoundCheckThreshold",
            "CalculateAdditionalMaterialStreamProperties",
        };
        // These only for a cubic or an activity model that takes the place of the same one:
        static readonly string[] CarriedMethods = {
            "LiquidDensityCalculationMode_Subcritical", "LiquidDensityCalculationMode_Supercritical", "LiquidDensity_CorrectExpDataForPressure",
            "LiquidViscosityCalculationMode_Subcritical", "LiquidViscosityCalculationMode_Supercritical",
            "LiquidViscosity_CorrectExpDataForPressure", "LiquidViscosity_MixingRule",
        };
        // And these become options of an activity model:
        static readonly string[] ActivitySettings = {
            "VaporPhaseFugacityCalculationMode", "LiquidFugacity_UsePoyntingCorrectionFactor", "UseHenryConstants",
            "AutoEstimateMissingNRTLUNIQUACParameters",
        };

        /// <summary>The model that has the same equations as one of DWSIM's packages; null if there is none.</summary>
        public static string CounterpartOf(object package)
        {
            string counterpart;
            return Counterparts.TryGetValue(package.GetType().Name.Replace("PropertyPackage", ""), out counterpart) ? counterpart : null;
        }

        /// <summary>Takes the settings of another package in `flowsheet`. Null gives up its parameters and methods, and leaves the flash settings.</summary>
        public void TakeOver(PropertyPackage predecessor, IFlowsheet flowsheet)
        {
            if (inherited?.Element("methods") != null) LoadMethods(null);
            // An empty element records that there is to be no predecessor.
            inherited = new XElement("inherited");
            if (predecessor != null) Follow(predecessor, flowsheet);
            binding = null;
            DescribeMethods();
        }

        static List<PropertyPackage> Candidates(IFlowsheet flowsheet)
            => flowsheet?.PropertyPackages?.Values.OfType<PropertyPackage>().Where(each => !(each is Package)).ToList() ?? new List<PropertyPackage>();

        /// <summary>Only before the first calculation: a package that is added later must not change this one's numbers.</summary>
        public void LookForPredecessor(IFlowsheet flowsheet)
        {
            if (inherited != null || resolved != null || unreadable != null) return;
            List<PropertyPackage> all = Candidates(flowsheet), alike = all.FindAll(each => CounterpartOf(each) == model);
            if (all.Count == 0) return;
            PropertyPackage chosen = alike.FirstOrDefault() ?? all[0];
            Follow(chosen, flowsheet);
            Func<PropertyPackage, string> content = each => string.Concat(Read(each, flowsheet).Elements().Elements());
            foreach (PropertyPackage other in alike.Skip(1).Where(each => content(each) != content(chosen)))
                Log.Of(flowsheet).Warn(ComponentName + ": '" + other.Tag + "' has other settings than '" + chosen.Tag
                    + "', whose settings are used. Add a package for each, and choose in its editor which one it follows.");
        }

        /// <summary>Reads the settings anew, and says in the log what became of them.</summary>
        void Refresh(IFlowsheet flowsheet)
        {
            LookForPredecessor(flowsheet);
            string identity = (string)inherited?.Attribute("from");
            PropertyPackage predecessor = identity == null ? null : Candidates(flowsheet).Find(each => each.UniqueID == identity);
            if (predecessor != null) Follow(predecessor, flowsheet);
            Log log = Log.Of(flowsheet);
            if (identity != null) log.Inform(ComponentName + ": " + DescribeInheritance());
            IEnumerable<string> notes = inherited?.Elements("note").Select(note => note.Value) ?? new string[0];
            foreach (string note in notes.Concat(NotHonoured(this))) log.Warn(ComponentName + ": " + note);
            if (heat == Heat.LeeKesler)
                log.Warn(ComponentName + ": Enthalpies are by Lee and Kesler's equation, DWSIM's default, which is for non-polar fluids. "
                    + "It makes the Cp of liquid water a quarter too high. The package's editor can choose the model's enthalpies.");
        }

        string DescribeInheritance()
        {
            var taken = new List<string> { "the flash settings" };
            if (inherited.Element("parameters")?.Element("pair") != null) taken.Add("the pair parameters");
            if (HostDensity) taken.Add("DWSIM's liquid density");
            if (HostTransport) taken.Add("DWSIM's transport properties");
            if (heat == Heat.LeeKesler) taken.Add("Lee-Kesler enthalpies");
            if (heat == Heat.Latent || heat == Heat.LatentAndExcess) taken.Add("the compounds' heats of vaporisation");
            if (boilsOnCurve) taken.Add("boiling of pure streams on the vapour-pressure curve");
            return "Taken over from '" + (string)inherited.Attribute("name") + "': " + string.Join(", ", taken) + ". The package's editor changes this.";
        }

        /// <summary>A setting is copied when it has changed there, so that a change made here stays.</summary>
        void Follow(PropertyPackage predecessor, IFlowsheet flowsheet)
        {
            XElement now = Read(predecessor, flowsheet), before = inherited;
            Func<XElement, bool> isNew = setting => (string)before?.Descendants(setting.Name).FirstOrDefault() != setting.Value;
            bool first = before?.Attribute("from") == null;
            Dictionary<FlashSetting, string> defaults = FlashAlgorithm.GetDefaultSettings();
            foreach (FlashSetting key in CarriedFlashSettings)
            {
                XElement setting = now.Element("settings").Element(key.ToString());
                if (isNew(setting) && !(first && setting.Value == defaults[key])) FlashSettings[key] = setting.Value;
            }
            foreach (XElement setting in now.Elements("settings").Concat(now.Elements("methods")).Elements().Where(isNew))
                if (!(first && setting.Value == "")) Copy(predecessor, setting.Name.LocalName);
            XElement methods = now.Element("methods");
            if (methods != null && first) hostTransport = boilsOnCurve = true;
            if (methods != null && isNew(methods.Element("heat"))) heat = (Heat)Enum.Parse(typeof(Heat), methods.Element("heat").Value);
            inherited = now;
        }

        void Copy(PropertyPackage from, string name)
        {
            var property = typeof(PropertyPackage).GetProperty(name);
            object value = property?.GetValue(from);
            if (value != null) property.SetValue(this, value is ICollection ? Activator.CreateInstance(value.GetType(), value) : value);
        }

        XElement Read(PropertyPackage from, IFlowsheet flowsheet)
        {
            bool same = configured == "" && CounterpartOf(from) == model;
            bool activity = same && ActivityModels.Contains(model), classic = activity || same && Cubics.Contains(model);
            ICompoundConstantProperties[] compounds = flowsheet.SelectedCompounds.Values.ToArray();
            Func<string[], IEnumerable<XElement>> values = names => names.Select(name => new XElement(name, Setting(from, name)));
            var found = new XElement("inherited", new XAttribute("from", from.UniqueID ?? ""), new XAttribute("name", from.Tag ?? from.ComponentName),
                new XElement("settings", CarriedFlashSettings.Select(key => new XElement(key.ToString(), FlashValue(from, key))), values(CarriedSettings)));
            if (classic) found.Add(new XElement("methods", values(CarriedMethods), new XElement("heat", activity ? HeatFor(from) : Heat.Model)));
            // DWSIM's tables for other equations belong to other pure parameters than ours, so only edits are of use.
            List<XElement> pairs = classic ? PairTables.Completed(from, compounds) : PairTables.Edited(from, flowsheet, compounds);
            if (same) found.Add(new XElement("parameters", activity ? values(ActivitySettings).Concat(Henry(flowsheet, compounds)) : null, pairs));
            else if (pairs.Count > 0)
                found.Add(new XElement("note", "The pair parameters that '" + from.Tag + "' has of its own are not used, since it is another model or "
                    + "this package has a file of its own: " + string.Join(", ", pairs.Select(pair => (string)pair.Attribute("first") + " / " + (string)pair.Attribute("second"))) + "."));
            found.Add(NotCarried(from, activity, classic).Concat(NotHonoured(from)).Select(note => new XElement("note", note)));
            return found;
        }

        /// <summary>
        /// DWSIM gives a compound its Henry's constant only above its critical temperature. Here it is one or the other,
        /// so it is marked as a permanent gas if no stream was colder than that when the compound was first seen.
        /// </summary>
        IEnumerable<XElement> Henry(IFlowsheet flowsheet, ICompoundConstantProperties[] compounds)
        {
            double? coldest = Streams.All(flowsheet).Select(stream => stream.Phases[MixtureKey].Properties.temperature).Where(T => T > 0).Min();
            foreach (ICompoundConstantProperties compound in compounds.Where(each => each.Critical_Temperature < LightestSolvent))
            {
                XElement gas = PairTables.Henry(compound), before = inherited?.Descendants("gas").FirstOrDefault(each => (string)each.Attribute("name") == compound.Name);
                gas?.SetAttributeValue("permanent", (bool?)before?.Attribute("permanent") ?? compound.Critical_Temperature < coldest);
                if (gas != null) yield return gas;
            }
        }

        Heat HeatFor(PropertyPackage from)
        {
            string mode = Setting(from, "EnthalpyEntropyCpCvCalculationMode");
            // DWSIM's Raoult's law saves LeeKesler as its default too, and takes it to mean Ideal.
            if (mode == "LeeKesler" && model != "ideal") return Heat.LeeKesler;
            return mode.EndsWith("Excess", StringComparison.Ordinal) ? Heat.LatentAndExcess : Heat.Latent;
        }

        IEnumerable<string> NotCarried(PropertyPackage from, bool activity, bool classic)
        {
            if (activity && new[] { "ExpData", "LiqCp_Excess" }.Contains(Setting(from, "EnthalpyEntropyCpCvCalculationMode")))
                yield return "The enthalpy method of '" + from.Tag + "', from the liquids' Cp, is not used. The heats of vaporisation are the same, "
                    + "but here the gas has its own Cp and the liquid's follows, so sensible heats and heats of reaction may differ by several per cent.";
            if (activity && Setting(from, "VaporPhaseFugacityCalculationMode") == "PengRobinson")
                yield return "With a Peng-Robinson vapour, each liquid's fugacity includes the fugacity coefficient at saturation. '" + from.Tag
                    + "' leaves that out, so its boiling points lie lower.";
            if (classic && !activity && Setting(from, "LiquidDensityCalculationMode_Subcritical") == "EOS" && Setting(from, "LiquidDensity_UsePenelouxVolumeTranslation") == "True")
                yield return "The Peneloux volume translation of '" + from.Tag + "' is not used. The model's option volume_shift does the like.";
            if (classic && !activity && (IsOn(from, FlashSetting.HandleSolidsInDefaultEqCalcMode) || FlashValue(from, FlashSetting.ForceEquilibriumCalculationType).StartsWith("SV", StringComparison.Ordinal)))
                yield return "Solubilities of solids are thermo-core's. '" + from.Tag + "' takes the error of its own vapour pressure "
                    + "for an activity coefficient, which can make a solubility several times too low.";
            if (!classic && (HasOwnViscosityMethod(from) || Setting(from, "LiquidDensityCalculationMode_Subcritical") == "Rackett"))
                yield return "The liquid density and viscosity methods of '" + from.Tag + "' are not used. The package's editor can choose DWSIM's.";
        }

        /// <summary>A sentence for each setting of `package`, which may be this one, that has no effect here.</summary>
        IEnumerable<string> NotHonoured(PropertyPackage package)
        {
            Func<string, string> sentence = setting => "The setting " + setting + (package == this ? "" : " of '" + package.Tag + "'") + " is not honoured";
            foreach (string name in new[] { "OverrideKvalFugCoeff", "OverrideEnthalpyCalculation", "OverrideEntropyCalculation" })
                if (Setting(package, name) == "True") yield return sentence(name) + ": the model's own values are used, and not the script's.";
            if (Setting(package, "LiquidEnthalpyEntropyCpCvCalculationMode_EOS") == "ExpData")
                yield return sentence("Liquid enthalpy from experimental data") + ": enthalpies are those of the equation of state.";
            if (Setting(package, "SolidPhaseFugacityCalculationMethod") == "Ideal" || Setting(package, "SolidPhaseFugacity_UseIdealLiquidPhaseFugacity") == "True")
                yield return sentence("Ideal solid fugacity") + ": solubilities follow the model's liquid.";
            if (IsOn(package, FlashSetting.UsePhaseIdentificationAlgorithm))
                yield return sentence("Phase identification algorithm") + ": the flash names each phase itself.";
            if (package != this) yield break;
            if (ImmiscibleLiquids?.Exists(name => name != "Water") == true)
                yield return sentence("Immiscible liquids") + " but for water: the model decides where the others go.";
            if (Setting(this, "EnthalpyEntropyCpCvCalculationMode") != "LeeKesler")
                yield return sentence("Enthalpy/Entropy/Cp method") + ". Choose the enthalpies in the package's editor.";
            if (Setting(this, "VaporPhaseFugacityCalculationMode") == "PengRobinson" || Setting(this, "LiquidFugacity_UsePoyntingCorrectionFactor") == "False")
                yield return sentence("Vapour fugacity or Poynting correction") + ". Set the model's options vapor and poynting in the package's editor.";
        }

        /// <summary>A property of DWSIM's base class as text. Empty if this version of DWSIM lacks it.</summary>
        static string Setting(PropertyPackage package, string name)
        {
            object value = typeof(PropertyPackage).GetProperty(name)?.GetValue(package);
            var items = value as ICollection;
            return items != null ? string.Join("\n", items.Cast<object>()) : Convert.ToString(value, CultureInfo.InvariantCulture);
        }

        static string FlashValue(PropertyPackage package, FlashSetting key)
        {
            string value;
            return package.FlashSettings.TryGetValue(key, out value) ? value : FlashAlgorithm.GetDefaultSettings()[key];
        }

        static bool IsOn(PropertyPackage package, FlashSetting key) => "True".Equals(FlashValue(package, key), StringComparison.OrdinalIgnoreCase);
    }
}
