using System;
using System.Collections.Generic;
using System.Globalization;
using System.Linq;
using System.Xml.Linq;
using DWSIM.Interfaces.Enums;
using DWSIM.Thermodynamics.PropertyPackages;

namespace CapeOpenBridge.Dwsim
{
    // The package's window. It has only a Close button, so each edit applies at once.
    public abstract partial class Package
    {
        // Beyond this many pair parameters, those of one compound are shown at a time.
        const int MostRows = 150;
        static readonly string[] EquilibriumTypes = { "Default", "VLE", "VLLE", "SVLE", "SVLLE", "NoFlash" };

        public override bool ImplementsCrossPlatformEditor => true;

        public override void PopulateCrossPlatformEditor(object container) => Populate(new Panel(container), 0);

        /// <summary>`page` is the compound whose pairs are shown, where there are too many to show all.</summary>
        void Populate(Panel panel, int page)
        {
            Action<int> redraw = next => {
                panel.Clear();
                Populate(panel, next);
            };
            Refresh(Flowsheet);
            XElement description = null;
            panel.Heading("Model");
            try
            {
                description = Describe();
                panel.Remark((string)description.Element("summary"));
            }
            catch (ModelException error)
            {
                panel.Remark(error.Message);
            }
            AddPredecessor(panel, () => redraw(page));
            if (edits.HasElements)
                panel.Check("Keep the options and pair parameters that were edited here", true, keep => {
                    Edit(new XElement("edits"));
                    redraw(page);
                });
            if (description != null)
            {
                AddOptions(panel, description, () => redraw(page));
                AddPairs(panel, description, page, redraw);
            }
            AddMethods(panel, (bool?)description?.Attribute("activity") == true);
            AddFlashSettings(panel);
        }

        /// <summary>The model, its options and its pair parameters, as the next calculation will have them.</summary>
        XElement Describe()
        {
            if (!(Flowsheet?.SelectedCompounds?.Count > 0)) throw new ModelException("Add compounds to the flowsheet to see the model's options and parameters.");
            var compounds = new Compounds(Flowsheet.SelectedCompounds.Values);
            XElement request = Request(compounds);
            Complete(request, compounds, Flowsheet, StillHolds(resolved, new Resolved(compounds, request)) ? resolved : null);
            request.Name = "describe";
            return Ask(request, compounds);
        }

        void AddPredecessor(Panel panel, Action redraw)
        {
            List<PropertyPackage> others = Candidates(Flowsheet);
            string identity = (string)inherited?.Attribute("from");
            if (others.Count == 0 && identity == null) return;
            var names = new[] { "No other package" }.Concat(others.Select(each => each.Tag ?? each.ComponentName)).ToList();
            int position = 1 + others.FindIndex(each => each.UniqueID == identity);
            if (identity != null && position == 0)
            {
                position = names.Count;
                names.Add((string)inherited.Attribute("name") + " (removed)");
            }
            panel.Choice("Take settings from", names, position, chosen => {
                if (chosen <= others.Count) TakeOver(chosen == 0 ? null : others[chosen - 1], Flowsheet);
                redraw();
            });
            if (inherited != null)
                foreach (XElement note in inherited.Elements("note")) panel.Remark(note.Value);
        }

        void AddOptions(Panel panel, XElement description, Action redraw)
        {
            if (description.Element("option") == null) return;
            panel.Heading("Options");
            Action<string> complain = panel.Remark("");
            foreach (XElement option in description.Elements("option"))
            {
                string name = (string)option.Attribute("name"), type = (string)option.Attribute("type");
                Func<string, bool> set = value => {
                    XElement before = edits;
                    Edit(With(new XElement("option", new XAttribute("name", name), new XAttribute("type", type), value)));
                    try
                    {
                        Describe();
                        complain("");
                        return true;
                    }
                    catch (ModelException error)
                    {
                        Edit(before);
                        complain(name + " is not changed. " + error.Message);
                        return false;
                    }
                };
                if (type == "bool") panel.Check(name, option.Value == "true", value => { if (set(value ? "true" : "false")) redraw(); });
                else panel.Text(name, option.Value, value => set(value.Trim()));
            }
        }

        void AddPairs(Panel panel, XElement description, int page, Action<int> redraw)
        {
            List<XElement> pairs = description.Elements("parameter").ToList();
            if (pairs.Count == 0) return;
            panel.Heading("Pair parameters");
            if (pairs.Count > MostRows)
            {
                List<string> subjects = pairs.SelectMany(Subjects).Distinct().ToList();
                page = Math.Min(page, subjects.Count - 1);
                panel.Choice("Show the pairs of", subjects, page, redraw);
                pairs = pairs.FindAll(pair => Subjects(pair).Contains(subjects[page]));
            }
            foreach (XElement pair in pairs)
            {
                string name = (string)pair.Attribute("name");
                Action<string> tell = null;
                panel.Text(name + ": " + string.Join(" / ", Subjects(pair)), pair.Value, text => {
                    double value, limit = (double?)pair.Attribute("limit") ?? double.MaxValue;
                    if (!double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out value) || !(Math.Abs(value) <= limit))
                    {
                        tell("Not changed: '" + text + "' is not a number" + (limit < double.MaxValue ? " from -" + limit + " to " + limit : "") + ".");
                        return;
                    }
                    Edit(With(new XElement("parameter", pair.Attribute("name"), pair.Attribute("first"), pair.Attribute("second"), value)));
                    tell("given: the package's editor");
                });
                tell = panel.Remark((string)pair.Attribute("source"));
            }
        }

        static string[] Subjects(XElement pair) => new[] { (string)pair.Attribute("first"), (string)pair.Attribute("second") };

        /// <summary>The edits, with this one in place of any earlier one of the same thing.</summary>
        XElement With(XElement edit)
        {
            Func<XElement, string> subject = each => each.Name + string.Concat(each.Attributes());
            return new XElement("edits", edits.Elements().Where(each => subject(each) != subject(edit)), edit);
        }

        void Edit(XElement changed)
        {
            edits = changed;
            binding = null;
        }

        void AddMethods(Panel panel, bool isActivityModel)
        {
            panel.Heading("Properties");
            Action<Action> change = edit => {
                edit();
                binding = null;
                DescribeMethods();
            };
            var densities = new[] { LiquidDensityCalcMode.EOS, LiquidDensityCalcMode.Rackett_and_ExpData, LiquidDensityCalcMode.Rackett, LiquidDensityCalcMode.COSTALD };
            panel.Choice("Liquid density", new[] { "The model", "DWSIM: the compounds' data", "DWSIM: Rackett", "DWSIM: COSTALD" },
                Array.IndexOf(densities, LiquidDensityCalculationMode_Subcritical), chosen => change(() => SetDensityMethod(densities[chosen])));
            panel.Choice("Transport properties", new[] { "thermo-core", "DWSIM" }, HostTransport ? 1 : 0, chosen => change(() => SetHostTransport(chosen == 1)));
            if (isActivityModel && configured == "")
                panel.Choice("Enthalpies", Enum.GetValues(typeof(Heat)).Cast<Heat>().Select(each => HeatName(each, "The model")), (int)heat,
                    chosen => change(() => heat = (Heat)chosen));
            panel.Check("Pure streams boil on the vapour-pressure curve in every flash", boilsOnCurve, chosen => change(() => boilsOnCurve = chosen));
        }

        void AddFlashSettings(Panel panel)
        {
            panel.Heading("Flash");
            panel.Choice("Equilibrium type", EquilibriumTypes, Array.IndexOf(EquilibriumTypes, EquilibriumType),
                chosen => FlashSettings[FlashSetting.ForceEquilibriumCalculationType] = EquilibriumTypes[chosen]);
            Action<string, FlashSetting> check = (label, key) => panel.Check(label, IsOn(this, key), chosen => FlashSettings[key] = chosen.ToString());
            check("Handle Solids", FlashSetting.HandleSolidsInDefaultEqCalcMode);
            check("Immiscible Water", FlashSetting.ImmiscibleWaterOption);
            check("Calculate bubble and dew points", FlashSetting.CalculateBubbleAndDewPoints);
            if (!(Flowsheet?.SelectedCompounds?.Count > 0)) return;
            panel.Heading("Forced solids");
            foreach (string name in Flowsheet.SelectedCompounds.Keys)
                panel.Check(name, ForcedSolids.Contains(name), chosen => {
                    ForcedSolids.Remove(name);
                    if (chosen) ForcedSolids.Add(name);
                });
        }
    }
}
