//! A stochastic program whose second stage is a MIP: which trucks to hire, before the day's orders are known.
//!
//! An order travels whole on one truck, or goes by courier. The LP relaxation splits orders, and so hires too little.

use corner_cuts::{Block, Error, Method, Problem, Settings, Variable};

/// The price and the capacity of each truck.
const TRUCKS: [(f64, f64); 3] = [(20.0, 10.0), (21.0, 10.0), (30.0, 13.0)];
/// The sizes of the orders, on equally likely days.
const DAYS: [&[f64]; 3] = [&[6.0, 6.0, 6.0], &[7.0, 6.0, 5.0, 2.0], &[9.0, 4.0]];
/// For each unit of size.
const COURIER: f64 = 8.0;

fn model() -> (Problem, [Variable; 3]) {
    let mut problem = Problem::new();
    let hired = TRUCKS.map(|(price, _)| problem.add_integer(price, 0.0..=1.0));
    for orders in DAYS {
        let mut day = Block::new();
        day.set_weight(1.0 / DAYS.len() as f64);
        let mut loads = TRUCKS.map(|_| Vec::new());
        for &size in orders {
            let courier = day.add_integer(COURIER * size, 0.0..=1.0);
            let on_truck = TRUCKS.map(|_| day.add_integer(0.0, 0.0..=1.0));
            day.add_constraint(on_truck.into_iter().chain([courier]).map(|y| (y, 1.0)), 1.0..=1.0);
            loads.iter_mut().zip(on_truck).for_each(|(load, y)| load.push((y, size)));
        }
        for ((load, hired), (_, capacity)) in loads.into_iter().zip(hired).zip(TRUCKS) {
            day.add_link([(hired, -capacity)], load, ..=0.0);
        }
        problem.add_block(day);
    }
    (problem, hired)
}

fn main() -> Result<(), Error> {
    let (problem, hired) = model();
    let runs = [
        ("LP relaxation", problem.relaxed(), Method::Auto),
        ("auto", problem.clone(), Method::Auto),
        ("Lagrangian cuts", problem.clone(), Method::Lagrange),
        ("corner cuts", problem, Method::Corner),
    ];
    for (name, problem, method) in runs {
        let outcome = problem.solve(&Settings::new(method))?;
        if let Some((solution, root)) = outcome.solution.zip(outcome.root_bound) {
            let trucks = hired.map(|truck| solution.value(truck));
            println!("{name:<17} root bound {root:.2}, cost {:.2}, trucks {trucks:.1?}", solution.objective);
        }
    }
    Ok(())
}

/// One small truck and the large one carry every order, for 50. Two small ones cost 41, and 8 × 11 / 3 by courier.
#[test]
fn whole_orders_need_the_large_truck() {
    let (problem, hired) = model();
    for &method in Method::ALL {
        let solution = problem.solve(&Settings::new(method)).unwrap().solution.unwrap();
        assert!((solution.objective - 50.0).abs() < 1e-6);
        assert_eq!(hired.map(|truck| solution.value(truck)), [1.0, 0.0, 1.0]);
    }
}
