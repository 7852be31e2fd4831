# What does it cost to send less heat between the districts?
name: demo
case: .
set:
  gap: 0.5%
vary:
  cut_ratio: [0%, 20%, 40%]
